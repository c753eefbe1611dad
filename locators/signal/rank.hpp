// Medians and other quantiles.
#pragma once

#include <cstddef>
#include <span>

namespace bewley {

/// The value that would be at index `rank` after sorting. Reorders `values`.
[[nodiscard]] double value_of_rank(std::span<double> values, std::size_t rank);

}  // namespace bewley
