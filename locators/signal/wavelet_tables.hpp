// The scaling filters of the symlets and the coiflets (I. Daubechies, Ten Lectures on Wavelets,
// 1992, chapter 8). Each order has several solutions of its equations, and these are the ones that
// PyWavelets tabulates.
#pragma once

#include <cstddef>
#include <span>

namespace bewley {

inline constexpr std::size_t highest_symlet = 20;
inline constexpr std::size_t highest_coiflet = 17;

/// The order is at least 2.
[[nodiscard]] std::span<const double> symlet(std::size_t order);
/// The order is at least 1.
[[nodiscard]] std::span<const double> coiflet(std::size_t order);

}  // namespace bewley
