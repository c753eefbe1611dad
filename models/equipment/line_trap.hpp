// A line trap. It blocks carrier frequencies, and so also the front of a travelling wave.
//
//   o--+----[ R, L ]----+--o
//      +--[ Rt ]--| |---+       C is tuned with L
#pragma once

#include "models/assembly/series_place.hpp"

namespace bewley {

struct LineTrap {
  SeriesPlace place;
  SeriesImpedance coil;
  double capacitance = 0;        ///< F
  double tuning_resistance = 0;  ///< ohm
  Phases trapped{true, true, true};

  [[nodiscard]] static LineTrap read(const Field& field, const Context& context);
  void expand(Assembly& assembly, PartIndex part) const;
};

}  // namespace bewley
