// The inner loop of every filter here, compiled for each instruction set.
#pragma once

#include <cstddef>
#include <span>

namespace bewley {

/// out[k] += sum of taps[n tap_stride] in[k + count - 1 - n], for n below `count`. The rounding is
/// the same on every processor.
void add_filtered(const double* in, const double* taps, std::size_t tap_stride, std::size_t count,
                  std::span<double> out);

}  // namespace bewley
