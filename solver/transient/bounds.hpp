// The range of a watched quantity within which a step is regular.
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
