// The phasor of a signal in a window that slides along it. In each window, the samples are fitted
// by
//
//   Re(sqrt(2) phasor exp(j w t)) + constant
//
// With a whole number of samples in a cycle, that is the full-cycle Fourier filter of a relay,
// which rejects every harmonic. With any other rate, a pure sinusoid still gives its exact phasor.
#pragma once

#include <span>
#include <vector>

#include "records/base/constants.hpp"

namespace bewley {

/// The RMS phasor of the `window` samples that end at each sample. Angles are those at time zero.
/// The phasor is NaN until the first window is full, and while the window holds a missing sample.
[[nodiscard]] std::vector<Complex> sliding_phasors(std::span<const double> time,
                                                   std::span<const double> samples,
                                                   double frequency, std::size_t window);

}  // namespace bewley
