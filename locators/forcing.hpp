// Makes a method name a distance even where it would refuse, for a curve over a key such as the
// sampling rate. An answer that the method gives by itself is not changed. Otherwise the guess is
// the first of these that exists:
//
//   1. the place that the method found, but did not trust
//   2. its place when the checks of the rate, the direction and the first wave are switched off
//   3. the middle of the line
//
// A guess has no uncertainty, and its reason says why the method refused.
#pragma once

#include <functional>
#include <string_view>

#include "locators/result/estimate.hpp"

namespace bewley {

class Observation;

/// The detail that is 1 for a guess, and 0 for the method's own answer.
inline constexpr std::string_view guessed_detail = "guessed";

[[nodiscard]] Estimate locate_by_force(const std::function<Estimate(Observation&)>& method,
                                       Observation& observation);

}  // namespace bewley
