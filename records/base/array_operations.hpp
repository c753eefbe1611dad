// Vectorised loops over whole arrays. The rounding is the same for every instruction set.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

namespace bewley {

struct Extent {
  double least = 0;
  double greatest = 0;
  bool has_gaps = false;  ///< Some value is NaN, so `least` and `greatest` are invalid.

  [[nodiscard]] double peak() const { return std::max(greatest, -least); }
};

[[nodiscard]] Extent extent_of(std::span<const double> values);
/// Rounds the values to single precision, scales them, and returns their new extent.
Extent round_and_scale(std::span<double> values, double scale);
/// The smallest non-zero change between neighbouring values; infinite if there is none.
[[nodiscard]] double least_change(std::span<const double> values);
/// The extent of values[k] - (start + k slope).
[[nodiscard]] Extent offsets_from_line(std::span<const double> values, double start, double slope);

/// The index of the first inner value that is more than `height` from the mean of its two
/// neighbours, or values.size() if there is none.
[[nodiscard]] std::size_t find_outlier(std::span<const double> values, double height);
/// The index of the first value that equals the next one, or values.size().
[[nodiscard]] std::size_t find_repeat(std::span<const double> values);

/// times[k] = start + k / rate
void fill_times(std::span<double> times, double start, double rate);
/// sums[k] += values[k]^2
void add_squares(const double* values, std::span<double> sums);
/// sums[k] += factor values[k]
void add_multiple(const double* values, double factor, std::span<double> sums);
void take_square_roots(std::span<double> values);
/// Splits 2 `count` values into those at even and at odd indices.
void deinterleave(const double* values, std::size_t count, double* even, double* odd);
/// In place, from phases a, b and c to the modes alpha, beta and ground.
void clarke_in_place(double* a, double* b, double* c, std::size_t count);

}  // namespace bewley
