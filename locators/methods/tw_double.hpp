// Location from the first wave's arrival at both ends, whose clocks must be in step:
//
//   x = (L + v (t_local - t_remote)) / 2
//
// A wave from outside takes the whole line's travel time, and its current leaves as it entered.
#pragma once

#include <optional>

#include "locators/observation/observation.hpp"

namespace bewley {

/// Uses only that measurand, if one is given.
[[nodiscard]] Estimate locate_tw_double(Observation& observation, std::optional<Measurand> only);

}  // namespace bewley
