#include "locators/result/decision.hpp"

#include <algorithm>
#include <numeric>

#include "locators/thresholds/thresholds.hpp"

namespace bewley {
namespace {

constexpr std::size_t most_candidates = 4;

struct Offer {
  Belief::Place place;
  std::size_t belief = 0;
};

}  // namespace

void Decision::apply_to(Estimate& estimate, double length) const {
  estimate.status = status;
  estimate.distance = estimate.uncertainty = estimate.guess = std::nullopt;
  estimate.candidates.clear();
  for (const Belief::Place& place : places) {
    const double distance = std::clamp(place.distance, 0.0, length);
    if (status == Status::located) estimate.distance = distance;
    if (status == Status::ambiguous) estimate.candidates.push_back(distance);
    estimate.uncertainty = std::max(estimate.uncertainty.value_or(0), place.uncertainty);
  }
}

std::string Decision::caution(double length) const {
  const auto may_be = [this](double probability, bool reaches_bus) {
    return probability > (reaches_bus ? threshold::rare_failure : 1 - threshold::confidence) &&
           status != Status::external;
  };
  const bool is_behind =
      may_be(behind, !places.empty() && places[0].distance < places[0].uncertainty);
  const bool is_beyond =
      may_be(beyond, !places.empty() && places[0].distance + places[0].uncertainty > length);
  if (!is_behind && !is_beyond) return "";
  return std::string("; the fault may lie ") + (is_behind ? "behind the local bus" : "") +
         (is_behind && is_beyond ? " or " : "") + (is_beyond ? "beyond the far bus" : "");
}

Decision decide(std::span<const Belief> beliefs, const Side& side, double length,
                std::size_t offering) {
  Posterior posterior(beliefs, side, length);
  Decision decision{.behind = posterior.behind(), .beyond = posterior.beyond()};
  decision.lead = static_cast<std::size_t>(
      std::ranges::max_element(beliefs, {}, &Belief::external) - beliefs.begin());
  if (side.is_external() ||
      (decision.behind + decision.beyond >= threshold::confidence && !side.is_internal())) {
    decision.status = Status::external;
    return decision;
  }
  std::vector<Offer> offers;
  for (std::size_t k = 0; k < std::min(offering, beliefs.size()); ++k) {
    for (const Belief::Place& place : beliefs[k].places)
      offers.push_back({{place.distance, place.uncertainty, posterior.near(place)}, k});
  }
  // Two ends rest on fewer assumptions than one, so their interval may be twice as wide and lead.
  std::ranges::stable_sort(offers, {}, [&beliefs](const Offer& offer) {
    return offer.place.uncertainty / (beliefs[offer.belief].is_two_ended ? 2 : 1);
  });
  // However sharp a place is, it cannot outweigh the directions.
  const bool may_be_located = side.on_line >= Side{}.on_line;
  for (const auto& [place, belief] : offers) {
    if (place.probability < threshold::confidence || !may_be_located ||
        place.uncertainty > threshold::widest_interval * length)
      continue;
    return {Status::located, belief, {place}, decision.behind, decision.beyond};
  }
  for (Offer& offer : offers) offer.place.probability = posterior.take(offer.place);
  std::ranges::stable_sort(offers, std::greater{},
                           [](const Offer& offer) { return offer.place.probability; });
  double named = 0;
  for (const auto& [place, belief] : offers) {
    if (decision.places.size() == most_candidates ||
        (!decision.places.empty() && place.probability < (1 - threshold::confidence) / 2))
      break;
    if (decision.places.empty()) decision.lead = belief;
    decision.places.push_back(place);
    named += place.probability;
  }
  // The candidates must hold most of the probability that is on the line.
  decision.status = 2 * named > 1 - decision.behind - decision.beyond && !decision.places.empty()
                        ? Status::ambiguous
                        : Status::unusable;
  if (decision.status == Status::unusable) decision.places.clear();
  return decision;
}

Belief belief_of(const Estimate& estimate) {
  Belief belief = estimate.belief.value_or(Belief{});
  if (!estimate.belief) {
    const std::vector<double> distances =
        estimate.distance ? std::vector{*estimate.distance} : estimate.candidates;
    for (const double distance : distances) {
      belief.places.push_back(
          {distance, estimate.uncertainty.value_or(0), 1 / static_cast<double>(distances.size())});
    }
    belief.external = estimate.status == Status::external ? 1 : 0;
  }
  const Evidence evidence = estimate.role.evidence;
  belief.is_two_ended = evidence <= Evidence::two_ended_phasors;
  if (evidence == Evidence::one_ended_phasors || evidence == Evidence::whole_waveform)
    belief.weaken(threshold::one_ended_failure);
  // The second wave is as often a neighbouring line's echo as the fault's.
  if (evidence == Evidence::first_reflection) belief.weaken(0.5);
  return belief;
}

}  // namespace bewley
