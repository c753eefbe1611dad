#include "locators/combination.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "locators/result/decision.hpp"
#include "locators/thresholds/thresholds.hpp"

namespace bewley {
namespace {

using enum Evidence;
using Votes = std::vector<const Estimate*>;

// The estimates from one kind of evidence, with the preferred method first.
Votes all_from(std::span<const Estimate> estimates, Evidence evidence) {
  Votes found;
  for (const Estimate& estimate : estimates) {
    if (estimate.role.evidence == evidence) found.push_back(&estimate);
  }
  std::ranges::stable_sort(found, {}, [](const Estimate* estimate) { return estimate->role.rank; });
  return found;
}

// Each kind of evidence has one vote. The first reflection is one of all reflections, so it votes
// only in their place, unless it has a belief of its own.
Votes votes_of(std::span<const Estimate> estimates) {
  Votes votes;
  const auto add_vote = [&](Evidence evidence) {
    const Votes all = all_from(estimates, evidence);
    const auto first = std::ranges::find_if(all, [](const Estimate* estimate) {
      return estimate->belief || estimate->status <= Status::external;
    });
    if (first != all.end()) votes.push_back(*first);
    return first != all.end();
  };
  for (const Evidence evidence :
       {two_ended_waves, two_ended_phasors, one_ended_phasors, whole_waveform})
    add_vote(evidence);
  const Votes pairs = all_from(estimates, first_reflection);
  const bool has_echoes = add_vote(all_reflections);
  if (!pairs.empty() && pairs[0]->distance && (!has_echoes || pairs[0]->belief) &&
      std::ranges::any_of(all_from(estimates, all_reflections), &Estimate::is_applicable))
    votes.push_back(pairs[0]);
  return votes;
}

// The refusal of the method that came furthest names the real obstacle.
Estimate refusal_among(std::span<const Estimate> estimates) {
  return *std::ranges::min_element(estimates, {}, [](const Estimate& estimate) {
    const Evidence evidence = estimate.role.evidence;
    return std::tuple(estimate.role.is_baseline, estimate.has_failed,
                      estimate.status < Status::no_fault,
                      evidence == first_reflection || evidence == none, !estimate.is_applicable,
                      !estimate.role.explains_refusal, evidence != two_ended_waves,
                      evidence != all_reflections, estimate.status);
  });
}

std::string listed(std::span<const std::string_view> names) {
  if (names.size() == 1) return std::string(names[0]);
  return fmt::format("{} and {}", fmt::join(names.first(names.size() - 1), ", "), names.back());
}

// A method counts for or against the place only if its own interval is narrow enough to disagree.
void name_the_others(const Votes& votes, const Decision& decision, double length,
                     Estimate& answer) {
  std::array<std::vector<std::string_view>, 2> names;  // Those that agree, and those that do not.
  for (const Estimate* const vote : votes) {
    const bool is_sharp =
        vote->distance && vote->uncertainty < threshold::widest_interval * length / 2;
    if (vote == votes[decision.lead] || (!is_sharp && vote->status != Status::external)) continue;
    const bool agrees = is_sharp && answer.distance
                            ? std::abs(*vote->distance - *answer.distance) <=
                                  std::hypot(vote->uncertainty.value(), answer.uncertainty.value())
                            : vote->status == answer.status;
    names.at(agrees ? 0 : 1).emplace_back(vote->method);
  }
  const auto& [with, against] = names;
  if (!with.empty())
    answer.reason += fmt::format("; {} agree{}", listed(with), with.size() == 1 ? "s" : "");
  if (!against.empty())
    answer.reason += fmt::format("; {} do{} not", listed(against), against.size() == 1 ? "es" : "");
}

std::string why_ambiguous(const Votes& votes, const Decision& decision, const Side& side,
                          double length) {
  const Estimate& lead = *votes[decision.lead];
  const Belief::Place& first = decision.places[0];
  if (side.on_line < Side{}.on_line) return side.reason + ", but that is not certain";
  if (const double elsewhere = decision.behind + decision.beyond; elsewhere > 0.5)
    return fmt::format("a fault on another line has a probability of {:.0f} %",
                       std::floor(100 * elsewhere));
  if (first.uncertainty > threshold::widest_interval * length)
    return "no method comes closer than a quarter of the line";
  for (const Estimate* const vote : votes) {
    if (vote == &lead || (!vote->distance && vote->status != Status::external)) continue;
    const double reach = std::hypot(first.uncertainty, vote->uncertainty.value_or(0));
    if (vote->distance && std::abs(*vote->distance - first.distance) <= reach) continue;
    const bool is_mirrored = vote->distance && vote->role.evidence <= two_ended_phasors &&
                             std::abs(length - *vote->distance - first.distance) <= reach;
    return fmt::format("{} and {} contradict each other{}", lead.method, vote->method,
                       is_mirrored ? "; the ends of one pair of records may be swapped" : "");
  }
  return lead.reason;
}

Estimate choose(std::span<const Estimate> estimates, double length, const Side& side) {
  const Votes votes = votes_of(estimates);
  std::vector<Belief> beliefs;
  for (const Estimate* const vote : votes) beliefs.push_back(belief_of(*vote));
  const Decision decision = decide(beliefs, side, length);
  Estimate answer = votes.empty() || decision.status == Status::unusable ? refusal_among(estimates)
                                                                         : *votes[decision.lead];
  if (decision.status == Status::unusable) return answer;
  const std::string caution = decision.caution(length);
  if (decision.status == Status::ambiguous) {
    answer.reason = why_ambiguous(votes, decision, side, length);
  } else if (side.is_external()) {
    answer.reason = side.reason;
  } else if (answer.status != decision.status) {
    answer.reason = decision.status == Status::external
                        ? "together, the methods put the fault on another line"
                        : "the other evidence confirms one of its candidates";
  }
  answer.reason = answer.reason.substr(0, answer.reason.find("; the fault may lie "));
  decision.apply_to(answer, length);
  if (decision.status != Status::ambiguous && !votes.empty())
    name_the_others(votes, decision, length, answer);
  answer.reason += caution;
  return answer;
}

}  // namespace

Estimate combine(std::span<const Estimate> estimates, double line_length, const Side& side) {
  // The other methods would treat a feeder as a uniform line without loads.
  if (const Votes feeder = all_from(estimates, feeder_model);
      !feeder.empty() && feeder[0]->is_applicable)
    return *feeder[0];
  Estimate answer = choose(estimates, line_length, side);
  answer.details.clear();
  // The waves show the faulted phases, but not always whether the fault is to ground.
  if (answer.role.evidence != whole_waveform) answer.fault.reset();
  for (const Evidence evidence :
       {two_ended_phasors, one_ended_phasors, whole_waveform, two_ended_waves, all_reflections}) {
    for (const Estimate* const estimate : all_from(estimates, evidence)) {
      if (!answer.fault) answer.fault = estimate->fault;
    }
  }
  for (const Evidence evidence : {two_ended_phasors, whole_waveform, one_ended_phasors}) {
    for (const Estimate* const estimate : all_from(estimates, evidence)) {
      const std::optional<double> resistance = estimate->detail("resistance_ohm");
      if (resistance && answer.details.empty() && answer.status != Status::external)
        answer.details.push_back({"resistance_ohm", *resistance});
    }
  }
  return answer;
}

std::optional<std::string> why_settled(std::span<const Estimate> estimates, double line_length,
                                       const Side& side) {
  // A share of the line. The line's data limit a fit to about this uncertainty.
  constexpr double precise_enough = 0.01;
  const Estimate answer = combine(estimates, line_length, side);
  if (answer.status == Status::no_fault) return "the records show no fault";
  if (side.is_external()) return "the directions show an external fault";
  if (!answer.distance) return std::nullopt;
  const auto is_two_ended = [](const Estimate* vote) {
    return vote->role.evidence <= two_ended_phasors && vote->distance;
  };
  if (std::ranges::any_of(votes_of(estimates), is_two_ended)) return "the two ends give the answer";
  // A fault on the next line can have such echoes. The whole waveform checks all but the surest.
  constexpr double sure_enough = 0.99;
  const Votes echoes = all_from(estimates, all_reflections);
  const bool is_by_echoes = answer.role.evidence == all_reflections;
  if (is_by_echoes ? echoes[0]->detail("probability") >= sure_enough
                   : answer.uncertainty < precise_enough * line_length)
    return answer.method + " is precise enough";
  return std::nullopt;
}

}  // namespace bewley
