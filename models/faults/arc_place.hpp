// Where an arc is in its fault, and what the models of arcs share.
#pragma once

#include "models/assembly/assembly.hpp"

namespace bewley {

struct ArcPlace {
  PartIndex part = 0;
  std::size_t contact = 0;  ///< The switch that starts the arc.
  Node conductor = ground;
  Node root = ground;
  Node end = ground;
};

/// Adds a branch that carries no current below this voltage. Beyond it, the voltage rises by a
/// thousandth for each 10 kA. A leakage gives a star point between arcs a voltage while all are
/// out.
inline void add_arc_voltage(Circuit& circuit, PartIndex part, Port port, double voltage) {
  constexpr double leakage = 1e-3;  // A, at the arc's voltage.
  const Curve curve = Curve::through(
      std::array{Curve::Point{voltage, leakage}, Curve::Point{1.001 * voltage, 1e4}});
  circuit.add_nonlinear_resistor(part, std::move(port), curve).is_arc = true;
}

}  // namespace bewley
