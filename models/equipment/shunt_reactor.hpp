// A star-connected shunt reactor with X = voltage^2 / reactive power. Its neutral is grounded,
// solidly or through a neutral reactor.
#pragma once

#include "models/assembly/assembly.hpp"

namespace bewley {

struct ShuntReactor {
  Reference bus;
  std::size_t phases = 3;
  SeriesImpedance coil;
  std::optional<SeriesImpedance> neutral;

  [[nodiscard]] static ShuntReactor read(const Field& field, const Context& context);
  void expand(Assembly& assembly, PartIndex part) const;
};

}  // namespace bewley
