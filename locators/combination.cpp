#include "locators/combination.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace bewley {
namespace {

struct Vote {
  const Estimate* estimate;
  double weight;
};

// An interval that is wider than this share of the line is of no use to a repair crew.
constexpr double widest_location = 0.25;

// The answer is ambiguous if the votes against it weigh more than this share of the votes for it.
// So one vote against two others of the same weight is outvoted, and a heavier one is not.
constexpr double most_opposition = 0.55;

// The estimates from one kind of evidence, with the preferred method first.
std::vector<const Estimate*> all_from(std::span<const Estimate> estimates, Evidence evidence) {
  std::vector<const Estimate*> found;
  for (const Estimate& estimate : estimates) {
    if (estimate.role.evidence == evidence) found.push_back(&estimate);
  }
  std::ranges::stable_sort(found, {}, [](const Estimate* estimate) { return estimate->role.rank; });
  return found;
}

const Estimate* preferred(std::span<const Estimate> estimates, Evidence evidence) {
  const std::vector<const Estimate*> found = all_from(estimates, evidence);
  return found.empty() ? nullptr : found[0];
}

// Whether they are within three standard deviations of each other.
bool is_near(double place, double uncertainty, const Estimate& other) {
  return std::abs(place - other.distance.value()) <=
         1.5 * std::hypot(uncertainty, other.uncertainty.value());
}

bool agree(const Estimate& first, const Estimate& second) {
  if (!first.distance || !second.distance) return first.status == second.status;
  return is_near(*first.distance, first.uncertainty.value(), second);
}

// The first reflection is weaker evidence than all reflections, so it only chooses among their
// candidates. If other lines meet the bus, the second wave may come from one of them. It then
// counts only if it confirms the most likely candidate, and no candidate is near an end.
bool is_admitted(const Estimate& pair, const Estimate& train, double line_length) {
  const auto is_there = [&](double place) {
    return is_near(place, train.uncertainty.value(), pair);
  };
  const auto is_at_end = [&](double place) {
    return std::min(place, line_length - place) < 2 * train.uncertainty.value();
  };
  if (!train.sees_other_lines)
    return !train.has_evaluated_reflections || std::ranges::any_of(train.candidates, is_there);
  return !train.candidates.empty() && is_there(train.candidates[0]) &&
         std::ranges::none_of(train.candidates, is_at_end);
}

// Each kind of evidence has one vote. Evidence from two ends weighs more than that from one.
std::vector<Vote> votes_of(std::span<const Estimate> estimates, double line_length) {
  constexpr double two_ended_weight = 3;
  constexpr double one_ended_weight = 2;
  std::vector<Vote> votes;
  const auto add_vote = [&](Evidence evidence, double weight, double weight_if_external) {
    for (const Estimate* const estimate : all_from(estimates, evidence)) {
      if (estimate->status != Status::located && estimate->status != Status::external) continue;
      votes.push_back(
          {estimate, estimate->status == Status::external ? weight_if_external : weight});
      return true;
    }
    return false;
  };
  // An external fault misleads one-ended methods, but two-ended methods recognise it reliably.
  add_vote(Evidence::two_ended_waves, two_ended_weight, 2 * two_ended_weight);
  add_vote(Evidence::two_ended_phasors, two_ended_weight, 2 * two_ended_weight);
  add_vote(Evidence::one_ended_phasors, one_ended_weight, one_ended_weight);
  // A fit reads the same signals as the phasors. With this weight it leads only if its interval is
  // less than half of theirs.
  constexpr double fitted_weight = one_ended_weight / std::numbers::sqrt2;
  add_vote(Evidence::whole_waveform, fitted_weight, fitted_weight);
  if (add_vote(Evidence::all_reflections, one_ended_weight, one_ended_weight)) return votes;
  const Estimate* const train = preferred(estimates, Evidence::all_reflections);
  const Estimate* const pair = preferred(estimates, Evidence::first_reflection);
  if (train != nullptr && pair != nullptr && pair->distance &&
      is_admitted(*pair, *train, line_length))
    votes.push_back({pair, one_ended_weight / (train->has_evaluated_reflections ? 1 : 2)});
  return votes;
}

Estimate without_votes(std::span<const Estimate> estimates) {
  const Estimate* const train = preferred(estimates, Evidence::all_reflections);
  for (const Estimate* const estimate : {preferred(estimates, Evidence::two_ended_waves), train,
                                         preferred(estimates, Evidence::whole_waveform)}) {
    if (estimate != nullptr && estimate->status == Status::ambiguous) return *estimate;
  }
  if (train != nullptr && (train->has_evaluated_reflections || train->sees_other_lines))
    return *train;
  const Estimate* const pair = preferred(estimates, Evidence::first_reflection);
  if (pair != nullptr && pair->status == Status::ambiguous && train != nullptr &&
      train->is_applicable)
    return *pair;
  return *std::ranges::min_element(estimates, {}, [](const Estimate& estimate) {
    return std::tuple(estimate.role.is_baseline, estimate.has_failed, !estimate.is_applicable,
                      !estimate.role.explains_refusal,
                      estimate.role.evidence != Evidence::two_ended_waves, estimate.status);
  });
}

Estimate choose(std::span<const Estimate> estimates, double line_length) {
  const std::vector<Vote> votes = votes_of(estimates, line_length);
  if (votes.empty()) return without_votes(estimates);
  const auto support = [&votes](const Vote& of) {
    double weight = 0;
    for (const Vote& other : votes)
      weight += agree(*of.estimate, *other.estimate) ? other.weight : 0;
    return weight;
  };
  // A wide interval agrees with everything, so support alone cannot decide. Among the votes that
  // have a majority, the one with the least uncertainty / weight^2 leads.
  double total = 0;
  for (const Vote& vote : votes) total += vote.weight;
  const Vote& lead = *std::ranges::min_element(votes, {}, [&](const Vote& vote) {
    return std::tuple(support(vote) <= total / 2,
                      vote.estimate->uncertainty.value_or(HUGE_VAL) / std::pow(vote.weight, 2),
                      -vote.weight);
  });
  Estimate answer = *lead.estimate;
  std::vector<std::string_view> with;
  std::vector<std::string_view> against;
  std::vector<double> places;
  double widest = 0;
  for (const auto& [estimate, weight] : votes) {
    const bool agrees = agree(answer, *estimate);
    if (estimate != lead.estimate) (agrees ? with : against).emplace_back(estimate->method);
    if (!estimate->distance || (agrees && estimate != lead.estimate)) continue;
    places.insert(estimate == lead.estimate ? places.begin() : places.end(),
                  estimate->distance.value());
    widest = std::max(widest, estimate->uncertainty.value());
  }
  if (!with.empty())
    answer.reason +=
        fmt::format("; {} agree{}", fmt::join(with, " and "), with.size() == 1 ? "s" : "");
  if (!against.empty())
    answer.reason +=
        fmt::format("; {} do{} not", fmt::join(against, " and "), against.size() == 1 ? "es" : "");
  if (total - support(lead) > most_opposition * support(lead)) {
    return {.status = Status::ambiguous,
            .reason = fmt::format("{} and {} contradict each other", answer.method,
                                  fmt::join(against, " and ")),
            .uncertainty = widest,
            .candidates = places,
            .method = answer.method};
  }
  return answer;
}

}  // namespace

Estimate combine(std::span<const Estimate> estimates, double line_length) {
  // The other methods would treat a feeder as a uniform line without loads.
  if (const Estimate* const feeder = preferred(estimates, Evidence::feeder_model);
      feeder != nullptr && feeder->is_applicable)
    return *feeder;
  Estimate answer = choose(estimates, line_length);
  if (answer.distance) answer.distance = std::clamp(*answer.distance, 0.0, line_length);
  if (answer.distance && answer.uncertainty > widest_location * line_length) {
    answer.status = Status::ambiguous;
    answer.candidates = {std::exchange(answer.distance, std::nullopt).value()};
    answer.reason = "no method comes closer than a quarter of the line";
  }
  answer.details.clear();
  for (const Evidence evidence :
       {Evidence::two_ended_phasors, Evidence::whole_waveform, Evidence::one_ended_phasors}) {
    for (const Estimate* const estimate : all_from(estimates, evidence)) {
      if (!answer.fault) answer.fault = estimate->fault;
      const std::optional<double> resistance = estimate->detail("resistance_ohm");
      if (resistance && answer.details.empty())
        answer.details.push_back({"resistance_ohm", *resistance});
    }
  }
  return answer;
}

std::optional<std::string> why_settled(std::span<const Estimate> estimates, double line_length) {
  // A share of the line. The line's data limit a fit to about this uncertainty.
  constexpr double precise_enough = 0.01;
  const Estimate answer = combine(estimates, line_length);
  if (answer.status == Status::no_fault) return "the records show no fault";
  if (answer.status != Status::located && answer.status != Status::external) return std::nullopt;
  for (const auto& [estimate, weight] : votes_of(estimates, line_length)) {
    const Evidence evidence = estimate->role.evidence;
    if ((evidence == Evidence::two_ended_waves || evidence == Evidence::two_ended_phasors) &&
        agree(answer, *estimate))
      return "the two ends give the answer";
  }
  if (answer.distance && answer.uncertainty < precise_enough * line_length)
    return answer.method + " is precise enough";
  return std::nullopt;
}

}  // namespace bewley
