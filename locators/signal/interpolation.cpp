#include "locators/signal/interpolation.hpp"

#include <algorithm>

namespace bewley {

double cubic_at(std::span<const double> times, std::span<const double> values, double time) {
  const auto after = std::ranges::upper_bound(times, time) - times.begin();
  const auto first =
      static_cast<std::size_t>(std::clamp<std::ptrdiff_t>(after - 2, 0, std::ssize(times) - 4));
  double sum = 0;
  for (std::size_t k = first; k < first + 4; ++k) {
    double term = values[k];
    for (std::size_t n = first; n < first + 4; ++n)
      term *= n == k ? 1 : (time - times[n]) / (times[k] - times[n]);
    sum += term;
  }
  return sum;
}

}  // namespace bewley
