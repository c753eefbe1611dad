// A step in state-space form. The node voltages are multiplied out, so that only these are left:
//
//   signals = C states + D inputs,        next states = A states + B inputs
//
// A coefficient that is only the rounding error of a cancellation is left out. The modes of
// balanced equipment then become independent, although they share their nodes.
#pragma once

#include <optional>

#include "solver/nodal/equations.hpp"

namespace bewley {

/// The matrix of more coupled states than this does not fit in the processor's cache.
inline constexpr std::size_t largest_subsystem = 128;

struct StateSpace {
  Rows signals;  ///< Waves and outputs. A launch reads the waves, which keeps a line's ends apart.
  Rows next;     ///< One row for each state variable.
};

/// Returns nothing if a row would be longer than `largest_subsystem`.
[[nodiscard]] std::optional<StateSpace> multiply_out(const Equations& equations,
                                                     const Layout& layout, Formulas& formulas);

}  // namespace bewley
