// Reduces the number of samples without changing the drawn curve.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace bewley {

/// Appends the indices of the samples to draw, from `first` up to `end`. That range is divided into
/// `bins`. Each bin keeps its first, last, least and greatest sample, and one missing sample. If a
/// bin is no wider than a pixel, the picture is the same as with all samples.
void add_envelope_samples(std::span<const double> values, std::size_t first, std::size_t end,
                          std::size_t bins, std::vector<std::size_t>& kept);

}  // namespace bewley
