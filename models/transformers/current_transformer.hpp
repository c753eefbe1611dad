// A current transformer in each phase, seen from its secondary.
//
//   primary current / ratio  -->  +------+--[ winding R ]--[ burden R, L ]--+
//                                core    |                                  |
//                                 +------+----------------------------------+
//
// The secondary voltage builds up the core's flux. Above the knee, the core takes the current.
#pragma once

#include "models/assembly/characteristic.hpp"
#include "models/assembly/series_place.hpp"

namespace bewley {

struct CurrentTransformer {
  SeriesPlace place;
  Transformer ratio;
  SeriesImpedance load;               ///< The winding and the burden.
  std::optional<SaturableCore> core;  ///< Without one, it is ideal.

  [[nodiscard]] static CurrentTransformer read(const Field& field, const Context& context);
  void expand(Assembly& assembly, PartIndex part) const;
};

}  // namespace bewley
