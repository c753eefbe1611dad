// Magnetically coupled branches: v = R i + L di/dt, with symmetric matrices R and L.
// Three balanced phases may be given by their sequence impedances instead.
#pragma once

#include <vector>

#include "models/assembly/assembly.hpp"

namespace bewley {

struct Coupled {
  std::vector<Reference> from;  ///< One three-phase bus, or one terminal per conductor.
  std::vector<Reference> to;
  std::vector<SeriesMode> modes;  ///< Empty if sequence impedances are given.
  SeriesImpedance positive;
  SeriesImpedance zero;

  [[nodiscard]] static Coupled read(const Field& field, const Context& context);
  void expand(Assembly& assembly, PartIndex part) const;
};

}  // namespace bewley
