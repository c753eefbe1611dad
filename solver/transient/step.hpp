// Single steps of Dommel's method. They solve from `state.slots` into `next`, and leave it to the
// caller to accept the result.
#pragma once

#include <span>

#include "solver/transient/state.hpp"

namespace bewley {

void trapezoidal_step(const CompiledModel& model, State& state, Slots& next);

/// Takes the rest of a step again from `fraction` of the way through it, with critical damping.
/// `undamped` is the result of the trapezoidal step, and `earlier_memories` are the memories of the
/// dispersive line ends at the start of that step. The result is not yet measured.
///
/// J. R. Marti and J. Lin, "Suppression of numerical oscillations in the EMTP", IEEE Transactions
/// on Power Systems, 4(2), 1989.
[[nodiscard]] Slots damped_step(const CompiledModel& model, State& state, double fraction,
                                const Slots& undamped, std::span<const double> earlier_memories);

/// Moves `from` the given share of the way to `to`. A negative share extrapolates away from `to`.
void interpolate(Slots& from, const Slots& to, double share);

}  // namespace bewley
