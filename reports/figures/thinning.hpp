// Fewer samples that draw the same picture.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace bewley {

/// Appends the numbers of the samples from `first` up to `end` that are worth drawing. They are cut
/// into `stretches`, and each keeps its first, its last, its least, its greatest and a missing one.
/// With a stretch no wider than a pixel, that lights the pixels that all of them would.
void add_envelope_samples(std::span<const double> values, std::size_t first, std::size_t end,
                          std::size_t stretches, std::vector<std::size_t>& kept);

}  // namespace bewley
