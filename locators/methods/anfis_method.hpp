// Location by a trained ANFIS model, from the arrival differences that the method `park` finds.
#pragma once

#include <optional>

#include "locators/anfis/anfis.hpp"
#include "locators/observation/observation.hpp"

namespace bewley {

struct AnfisMethod {
  std::optional<Anfis> model;

  /// Reads `model`: a file's name, or what the file holds. Refuses one with other inputs.
  [[nodiscard]] static AnfisMethod read(const Field& settings);
  [[nodiscard]] Estimate operator()(Observation& observation) const;
};

}  // namespace bewley
