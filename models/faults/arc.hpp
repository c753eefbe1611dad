// The arcs that a fault may have, in series with the resistance of each of its arms:
//
//   conductor o--/ --[ R ]--o root --( arc )--o end
#pragma once

#include <variant>

#include "models/faults/dynamic_arc.hpp"
#include "models/faults/high_impedance_arc.hpp"

namespace bewley {

/// Its voltage is a square wave in phase with its current, as is typical of a high current in air.
struct SquareArc {
  double voltage = 0;  ///< V

  [[nodiscard]] static SquareArc read(const Field& field);
  void add(Assembly& assembly, const ArcPlace& place) const;
};

using Arc = std::variant<SquareArc, DynamicArc, HighImpedanceArc>;

[[nodiscard]] Arc read_arc(const Field& field);

}  // namespace bewley
