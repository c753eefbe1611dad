// Reduces the number of samples without changing the drawn curve.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace bewley {

/// Appends the numbers of the samples to draw, from `first` up to `end`. Each of the `stretches`
/// keeps its first, last, least and greatest sample, and one missing sample. If a stretch is no
/// wider than a pixel, the picture is the same as with all samples.
void add_envelope_samples(std::span<const double> values, std::size_t first, std::size_t end,
                          std::size_t stretches, std::vector<std::size_t>& kept);

}  // namespace bewley
