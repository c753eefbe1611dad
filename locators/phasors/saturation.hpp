// A fault current as it was before a current transformer's saturation cut pieces out of it.
//
// The core's flux is the integral of the current that is recorded, and the core takes current only
// while that is near its limit. The other samples are true, and a sinusoid with a decaying offset
// that is fitted to them fills the gaps.
#pragma once

#include <span>

namespace bewley {

/// From the fault's inception on. It changes `current` only if that fit is far better than one to
/// all samples, and if what is missing has the sign of the flux. Returns whether it did.
bool correct_saturation(std::span<const double> time, std::span<double> current, double frequency);

}  // namespace bewley
