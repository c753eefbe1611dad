// The values of a watched quantity at which a step needs no attention.
#pragma once

#include <limits>

namespace bewley {

struct Bounds {
  static constexpr double infinity = std::numeric_limits<double>::infinity();

  double lower = -infinity;
  double upper = infinity;

  [[nodiscard]] bool hold(double value) const { return value > lower && value < upper; }
  [[nodiscard]] bool are_infinite() const { return lower == -infinity && upper == infinity; }
};

}  // namespace bewley
