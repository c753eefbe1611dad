// One time step of Dommel's method, for one position of the switches, as rows of linear arithmetic.
//
// H. W. Dommel, "Digital computer solution of electromagnetic transients in single- and multiphase
// networks", IEEE Transactions on Power Apparatus and Systems, PAS-88(4), 1969.
#pragma once

#include <array>

#include "solver/nodal/topology.hpp"

namespace bewley {

struct Equations {
  Equations(const Companion& companion, const Topology& topology, Formulas& formulas);

  /// The stages of a trapezoidal step, in order.
  [[nodiscard]] std::array<const Rows*, 5> stages() const {
    return {&excitation, &trapezoidal_history, &memory, &solution, &measurement};
  }

  Rows excitation;           ///< Advances the oscillators and sets the sinusoidal sources.
  Rows trapezoidal_history;  ///< The history currents for a whole step.
  Rows memory;               ///< Advances the convolutions at the ends of dispersive lines.
  Rows euler_history;        ///< The history currents for a damped half step, with the same matrix.
  Rows solution;             ///< Injections, forward and back substitution.
  Rows measurement;          ///< Waves into the lines, probes and watched quantities.
  /// The state variables: all that a step takes from the step before, once the history currents
  /// are updated.
  std::vector<Slot> state_variables;
};

}  // namespace bewley
