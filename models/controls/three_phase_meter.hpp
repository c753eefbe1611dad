// Three voltages or currents as the controls read them: in each step, and in the steady state.
#pragma once

#include <array>

#include "models/controls/circuit_writer.hpp"

namespace bewley::control {

using PhaseValues = std::array<Value, 3>;
using PhasePhasors = std::array<ComplexValue, 3>;

struct ThreePhaseMeter {
  PhaseValues present;
  PhasePhasors steady;  ///< Peak phasors.

  [[nodiscard]] static ThreePhaseMeter of_voltages(CircuitWriter& writer, const Nodes& nodes,
                                                   double frequency);
  /// The currents from the nodes into these parts.
  [[nodiscard]] static ThreePhaseMeter of_currents(CircuitWriter& writer, const Nodes& nodes,
                                                   const std::vector<PartIndex>& parts,
                                                   double frequency);

  /// alpha + j beta, scaled so that a balanced set of peak 1 has the length 1.
  [[nodiscard]] ComplexValue space_vector() const;
};

/// Phase A of the zero (0), positive (1) or negative (2) sequence.
[[nodiscard]] ComplexValue sequence_of(const PhasePhasors& phasors, std::size_t sequence);

/// The value in one phase of a space vector.
[[nodiscard]] Value phase_of(const ComplexValue& vector, std::size_t phase);

/// Moves `state` by one interval towards `input`, as a first-order lag of this time constant does.
void follow(Writer& writer, const Value& state, const Value& input, double interval,
            double time_constant);

[[nodiscard]] inline Value clamp(const Value& value, const Value& lowest, const Value& highest) {
  return least(greatest(value, lowest), highest);
}

}  // namespace bewley::control
