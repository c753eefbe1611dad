// The root of a function between two points at which it has opposite signs.
#pragma once

#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>

namespace bewley {

/// Finds it to within `tolerance`, by Algorithm 748 of Alefeld, Potra and Shi. A value that is not
/// finite gives NaN.
template <class Function>
[[nodiscard]] double root_between(const Function& function, double low, double high, double at_low,
                                  double at_high, double tolerance) {
  if (!std::isfinite(at_low) || !std::isfinite(at_high)) return NAN;
  std::uintmax_t most_iterations = 50;
  const auto [left, right] = boost::math::tools::toms748_solve(
      function, low, high, at_low, at_high,
      [tolerance](double first, double second) { return std::abs(second - first) <= tolerance; },
      most_iterations);
  return (left + right) / 2;
}

}  // namespace bewley
