#include "locators/forcing.hpp"

#include <algorithm>
#include <cmath>

#include "locators/observation/observation.hpp"

namespace bewley {
namespace {

std::optional<double> place_in(const Estimate& estimate) {
  std::optional<double> place = estimate.distance ? estimate.distance : estimate.guess;
  if (!place && !estimate.candidates.empty()) place = estimate.candidates[0];
  if (!place && estimate.belief && !estimate.belief->places.empty())
    place = std::ranges::max(estimate.belief->places, {}, &Belief::Place::probability).distance;
  return place && std::isfinite(*place) ? place : std::nullopt;
}

}  // namespace

Estimate locate_by_force(const std::function<Estimate(Observation&)>& method,
                         Observation& observation) {
  Estimate estimate = method(observation);
  const bool is_guess = estimate.status != Status::located;
  if (is_guess) {
    const std::string refusal = estimate.reason;
    if (!place_in(estimate)) estimate = method(*observation.without_checks());
    const std::optional<double> place = place_in(estimate);
    const double length = observation.line().length;
    estimate = {.status = Status::located,
                .reason = (place ? "a guess, since " : "the middle of the line, since ") + refusal,
                .distance = std::clamp(place.value_or(length / 2), 0.0, length),
                .fault = estimate.fault,
                .details = estimate.details};
  }
  estimate.details.push_back({guessed_detail, is_guess ? 1.0 : 0.0});
  return estimate;
}

}  // namespace bewley
