// Location by a trained ANFIS model, from the arrival differences that the method `park` finds.
// After M. Otong, Alimuddin and C. Arief, 2017 (docs/papers/cilegon.md).
#pragma once

#include <optional>

#include "locators/anfis/anfis.hpp"
#include "locators/observation/observation.hpp"

namespace bewley {

struct AnfisMethod {
  std::optional<Anfis> model;

  /// Reads `model`, which is a file name or the model itself. Refuses inputs that `park` lacks.
  [[nodiscard]] static AnfisMethod read(const Field& settings);
  [[nodiscard]] Estimate operator()(Observation& observation) const;
};

}  // namespace bewley
