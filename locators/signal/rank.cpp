#include "locators/signal/rank.hpp"

#include <algorithm>

namespace bewley {

// Quickselect. The partition has no branch, because noisy data defeat branch prediction. If the
// range shrinks too slowly, as with many equal values, std::nth_element finishes the search.
double value_of_rank(std::span<double> values, std::size_t rank) {
  constexpr std::size_t few = 8;
  for (int poor_rounds = 0; values.size() > few && poor_rounds < 4;) {
    const std::size_t count = values.size();
    const double early = values[count / 4];
    const double late = values[count - count / 4];
    const double pivot =
        std::max(std::min(early, late), std::min(std::max(early, late), values[count / 2]));
    std::size_t lower = 0;
    for (double& place : values) {
      const double value = place;
      place = values[lower];
      values[lower] = value;
      lower += value < pivot ? 1 : 0;
    }
    values = rank < lower ? values.first(lower) : values.subspan(lower);
    rank -= rank < lower ? 0 : lower;
    poor_rounds += values.size() > count - count / few ? 1 : 0;
  }
  std::nth_element(values.begin(), values.begin() + static_cast<std::ptrdiff_t>(rank),
                   values.end());
  return values[rank];
}

}  // namespace bewley
