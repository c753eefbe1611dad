// An impulse between one conductor and ground: a current with `resistance` in parallel, or a
// voltage with it in series. The resistance is there from the start.
#pragma once

#include <optional>

#include "models/assembly/impulse.hpp"

namespace bewley {

struct SurgeSource {
  Reference bus;
  Impulse impulse;
  std::optional<double> resistance;  ///< ohm
  double time = 0;                   ///< s

  [[nodiscard]] static SurgeSource read(const Field& field, const Context& context);
  void expand(Assembly& assembly, PartIndex part) const;
};

}  // namespace bewley
