// Location from the phasors of both ends, which need no common clock. The fault is where the
// changes in the aerial voltages, carried along the line from either end, agree best:
//
//   minimise over x and d   | dV_local(x) - exp(j d) dV_remote(L - x) |^2 + the same, pre-fault
//
// It takes nothing from the zero sequence, the fault's kind or its resistance.
#pragma once

#include "locators/observation/observation.hpp"

namespace bewley {

[[nodiscard]] Estimate locate_two_ended(Observation& observation);

/// Why two ends that both have phasors still give no place on the line, by any method.
[[nodiscard]] std::optional<Estimate> two_ended_refusal(Observation& observation);

}  // namespace bewley
