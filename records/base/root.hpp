// Finds a root of a function between two points at which the function has opposite signs.
// The method is Algorithm 748 of Alefeld, Potra and Shi, from Boost.
#pragma once

#include <algorithm>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <cstdint>

namespace bewley {

/// The search stops when the interval is no wider than `absolute` + `relative` |root|.
struct RootTolerance {
  double absolute = 0;
  double relative = 0;
};

/// `at_low` and `at_high` are the function's values at the ends. Returns NaN if one is not finite.
template <class Function>
[[nodiscard]] double root_between(const Function& function, double low, double high, double at_low,
                                  double at_high, RootTolerance tolerance) {
  if (!std::isfinite(at_low) || !std::isfinite(at_high)) return NAN;
  const auto is_narrow = [tolerance](double left, double right) {
    return std::abs(right - left) <=
           tolerance.absolute + tolerance.relative * std::min(std::abs(left), std::abs(right));
  };
  std::uintmax_t most_iterations = 100;
  const auto [left, right] = boost::math::tools::toms748_solve(function, low, high, at_low, at_high,
                                                               is_narrow, most_iterations);
  return (left + right) / 2;
}

}  // namespace bewley
