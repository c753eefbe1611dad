// Double-ended travelling-wave location (IEEE Std C37.114, Guide for Determining Fault Location on
// AC Transmission and Distribution Lines). The clocks of the two ends must be synchronised:
//
//   x = (L + v (t_local - t_remote)) / 2
//
// An external fault's wave takes the line's whole travel time, and its current flows through.
#pragma once

#include <optional>

#include "locators/observation/observation.hpp"

namespace bewley {

/// If `only` is given, no other measurand is used.
[[nodiscard]] Estimate locate_tw_double(Observation& observation, std::optional<Measurand> only);

}  // namespace bewley
