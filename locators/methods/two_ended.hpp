// Location from the unsynchronised phasors of both ends. This least-squares form is this project's
// own. It builds on the two-ended method of IEEE Std C37.114 and the clock angle d of Novosel et
// al. (see two_ended_newton.hpp). The changes in the aerial voltages are propagated from both ends,
// and the fault is where they agree best:
//
//   minimise over x and d   | dV_local(x) - exp(j d) dV_remote(L - x) |^2 + the same, pre-fault
//
// The distance does not depend on the zero sequence, the fault type or the fault resistance.
#pragma once

#include "locators/observation/observation.hpp"

namespace bewley {

[[nodiscard]] Estimate locate_two_ended(Observation& observation);

/// The refusals that both two-ended phasor methods share: no phasors, an external fault, clipping.
[[nodiscard]] std::optional<Estimate> two_ended_refusal(Observation& observation);

}  // namespace bewley
