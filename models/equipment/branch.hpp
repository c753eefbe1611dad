// Lumped branches, the same in each phase.
//
//   from o--[ R ]--[ L ]--o to        from o--| C |--o to
#pragma once

#include "models/assembly/assembly.hpp"

namespace bewley {

struct Branch : BranchEnds {
  SeriesImpedance series;
  std::optional<double> capacitance;  ///< F. If given, `series` is not used.

  [[nodiscard]] static Branch read_resistor(const Field& field, const Context& context);
  [[nodiscard]] static Branch read_inductor(const Field& field, const Context& context);
  [[nodiscard]] static Branch read_capacitor(const Field& field, const Context& context);
  [[nodiscard]] static Branch read_bus_capacitance(const Field& field, const Context& context);
  void expand(Assembly& assembly, PartIndex part) const;
};

}  // namespace bewley
