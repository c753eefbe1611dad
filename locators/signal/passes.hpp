// Passes over a whole record, compiled for each instruction set. They round alike on all of them.
#pragma once

#include <cstddef>
#include <span>

namespace bewley {

struct Extent {
  double least = 0;
  double greatest = 0;
  bool has_gaps = false;  ///< Some value is no number, and the other two mean nothing.
};

[[nodiscard]] Extent extent_of(std::span<const double> values);
/// Rounds the values to single precision, scales them, and returns their extent then.
Extent round_and_scale(std::span<double> values, double scale);
/// The least change from one value to the next, other than none. Infinite if there is no other.
[[nodiscard]] double least_change(std::span<const double> values);

/// The first value, other than the two at the ends, that lies further than `height` from the mean
/// of its neighbours. The number of values if there is none.
[[nodiscard]] std::size_t find_outlier(std::span<const double> values, double height);
/// The first value that the next one repeats, or the number of values.
[[nodiscard]] std::size_t find_repeat(std::span<const double> values);

/// sums[k] += values[k]^2
void add_squares(const double* values, std::span<double> sums);
/// sums[k] += factor values[k]
void add_multiple(const double* values, double factor, std::span<double> sums);
void take_square_roots(std::span<double> values);
/// Deals 2 `count` values out to the two in turn.
void deinterleave(const double* values, std::size_t count, double* even, double* odd);
/// In place, from phases a, b and c to the modes alpha, beta and ground.
void clarke_in_place(double* a, double* b, double* c, std::size_t count);

}  // namespace bewley
