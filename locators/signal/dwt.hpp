// Convolution, and one level of the discrete wavelet transform: a low-pass and a high-pass filter,
// each decimated by two. S. Mallat, "A theory for multiresolution signal decomposition", IEEE
// Trans. Pattern Analysis and Machine Intelligence 11(7), 1989.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "locators/signal/wavelet.hpp"

namespace bewley {

/// out[k] = sum of filter[n] signal[first + k - n]. Beyond its ends the signal is mirrored.
[[nodiscard]] std::vector<double> convolve(std::span<const double> signal,
                                           std::span<const double> filter, std::ptrdiff_t first,
                                           std::size_t count);

struct Decomposition {
  std::vector<double> approximation;
  std::vector<double> detail;
};

/// Equal to pywt.dwt(signal, wavelet, mode="symmetric"). Coefficient k is the filter's output at
/// sample 2 k + 1.
[[nodiscard]] Decomposition dwt(std::span<const double> signal, const Wavelet& wavelet);

/// A detail at this level spans a million samples, which is more than any use needs.
inline constexpr int most_detail_levels = 20;

/// The details of levels 1 to `levels`. Each is that of the approximation one level before it.
[[nodiscard]] std::vector<std::vector<double>> details_of(std::span<const double> signal,
                                                          const Wavelet& wavelet, int levels);

}  // namespace bewley
