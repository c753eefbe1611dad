// Synchronises the phasors of a line's two ends by the long-line equations.
#pragma once

#include "locators/phasors/error_budget.hpp"

namespace bewley {

/// The unit phasor that refers the remote phasors to the local clock, for a fault at `distance`.
/// Both ends must give the same voltage: at mid-line before the fault, and at the fault during it.
[[nodiscard]] Complex clock_rotation(const PhasorInputs& inputs, double distance);

/// Differential over restraint current, |I_local + I_remote| / (|I_local| + |I_remote|), from the
/// changes in current. The ratio is 0 for an external fault and near 1 for an internal one.
[[nodiscard]] double differential_ratio(const PhasorInputs& inputs);

}  // namespace bewley
