// Reads a lower and an upper limit, which are written as [lowest, highest].
#pragma once

#include <array>
#include <vector>

#include "records/input/fields.hpp"

namespace bewley {

[[nodiscard]] inline std::array<double, 2> read_limits(const Field& field, Dimension dimension) {
  const std::vector<Field> items = field.items();
  if (items.size() != 2) field.refuse("it must be [lowest, highest]");
  const std::array limits{items[0].real(dimension, Sign::any), items[1].real(dimension, Sign::any)};
  if (limits[0] > limits[1]) field.refuse("the lowest value must come first");
  return limits;
}

}  // namespace bewley
