// Location from the unsynchronised phasors of two or more ends. The least-squares form in
// phasors/meeting_point.hpp is this project's own. It builds on the two-ended method of IEEE Std
// C37.114 and the clock angle of Novosel et al. (see two_ended_newton.hpp). On a line with joints,
// each stretch is tried, and the fault is on the one that fits best.
#pragma once

#include "locators/observation/observation.hpp"

namespace bewley {

[[nodiscard]] Estimate locate_two_ended(Observation& observation);

/// The refusals that both two-ended phasor methods share: no phasors, an external fault, clipping.
[[nodiscard]] std::optional<Estimate> two_ended_refusal(Observation& observation);

}  // namespace bewley
