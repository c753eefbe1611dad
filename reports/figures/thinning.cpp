#include "reports/figures/thinning.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace bewley {

void add_envelope_samples(std::span<const double> values, std::size_t first, std::size_t end,
                          std::size_t bins, std::vector<std::size_t>& kept) {
  const std::size_t width = (end - first + bins - 1) / bins;
  for (std::size_t start = first; start < end; start += width) {
    std::array picks{start, start, start, start, std::min(start + width, end) - 1};
    auto& [head, least, greatest, missing, last] = picks;
    for (std::size_t k = start; k <= last; ++k) {
      if (std::isnan(values[k])) missing = k;
      if (values[k] < values[least] || std::isnan(values[least])) least = k;
      if (values[k] > values[greatest] || std::isnan(values[greatest])) greatest = k;
    }
    std::ranges::sort(picks);
    std::unique_copy(picks.begin(), picks.end(), std::back_inserter(kept));
  }
}

}  // namespace bewley
