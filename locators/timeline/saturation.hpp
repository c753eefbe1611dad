// Restores a signal that a saturated current transformer or a clipping recorder has distorted.
//
// The core's flux is the integral of the recorded current. The core draws current only while the
// flux is near its limit. The other samples are correct, so a sinusoid with a decaying offset is
// fitted to them and replaces the distorted samples.
#pragma once

#include <span>

namespace bewley {

/// The samples start at the inception. `current` is corrected, and true returned, only if the fit
/// is far better than a fit to all samples and the missing current has the sign of the flux.
bool correct_saturation(std::span<const double> time, std::span<double> current, double frequency);

/// Replaces the samples at which `clipped` is above 0 in the same way. Returns false if fewer than
/// half of the samples are left to fit.
bool correct_clipping(std::span<const double> time, std::span<const double> clipped,
                      std::span<double> values, double frequency);

}  // namespace bewley
