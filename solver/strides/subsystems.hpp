// Splits a state-space step into subsystems, which have memory, and sums, which have none.
//
// A subsystem is a set of states that act on each other, with as few inputs and outputs as
// possible. Everything else is a sum of signals at one and the same step.
#pragma once

#include <optional>
#include <vector>

#include "solver/strides/state_space.hpp"

namespace bewley {

/// A slot, or a number beyond the slots for what goes into a subsystem or comes out of one.
using Signal = std::size_t;

/// next states = A states + B inputs, and outputs = C states + D inputs.
struct Subsystem {
  std::vector<Slot> states;  ///< Each subsystem that an oscillator drives holds a copy of it.
  std::vector<Signal> inputs;
  std::vector<Signal> outputs;
  std::vector<Coefficient> a;  ///< [next state, state]
  std::vector<Coefficient> b;  ///< [input, next state]
  std::vector<Coefficient> c;  ///< [output, state]
  std::vector<Coefficient> d;  ///< [output, input]
};

struct Partition {
  std::vector<Subsystem> subsystems;
  Rows sums;
  std::size_t signals = 0;  ///< One more than the highest signal number.
};

/// Nothing if a subsystem would be larger than `largest_subsystem`.
[[nodiscard]] std::optional<Partition> find_subsystems(const StateSpace& space,
                                                       const Layout& layout, Formulas& formulas);

}  // namespace bewley
