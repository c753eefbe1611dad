// A series capacitor in each phase, with the arrester that limits its voltage in a fault.
#pragma once

#include "models/assembly/series_place.hpp"

namespace bewley {

struct SeriesCapacitor {
  SeriesPlace place;
  double capacitance = 0;  ///< F
  std::optional<Curve> arrester;

  [[nodiscard]] static SeriesCapacitor read(const Field& field, const Context& context);
  void expand(Assembly& assembly, PartIndex part) const;
};

}  // namespace bewley
