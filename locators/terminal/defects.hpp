// Defects that a recorder adds to a channel: gaps, single spikes, quantisation and clipping.
#pragma once

#include <algorithm>
#include <limits>
#include <span>
#include <vector>

#include "records/base/array_operations.hpp"

namespace bewley {

/// Bridges missing samples with straight lines, and returns how many there were.
std::size_t bridge_gaps(std::vector<double>& values);

/// Replaces single samples that lie far off a smooth signal. Returns how many there were.
std::size_t remove_spikes(std::vector<double>& values, double peak);

struct Range : Extent {
  /// The smallest non-zero change between neighbouring samples.
  double step = std::numeric_limits<double>::infinity();

  Range(std::span<const double> values, const Extent& extent);
  [[nodiscard]] bool is_square() const;
};

/// Returns whether the values are clipped. If so, the samples at a limit are set in `clipped`.
bool mark_clipped(const std::vector<double>& values, const Range& range,
                  std::vector<bool>& clipped);

}  // namespace bewley
