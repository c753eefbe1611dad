// The phasors of a line's two ends, turned to one clock by the line's own equations.
#pragma once

#include "locators/phasors/error_budget.hpp"

namespace bewley {

/// What the remote phasors must be multiplied by to be on the local clock, if the fault is at
/// `distance`. Both ends then see one voltage there, before the fault and during it.
[[nodiscard]] Complex clock_rotation(const PhasorInputs& inputs, double distance);

/// Of the change in current, the share that enters the line and does not leave it: 0 for a fault
/// elsewhere, and near 1 for one on the line.
[[nodiscard]] double differential_ratio(const PhasorInputs& inputs);

}  // namespace bewley
