// The fitted waveforms, and the misfit along the line.
#pragma once

#include "locators/fit/best_fit.hpp"
#include "locators/result/reconstruction.hpp"

namespace bewley::fit {

/// The fit must have a minimum. This takes a few times as long as the fit itself.
[[nodiscard]] Reconstruction reconstruct(const Fit& fit);

}  // namespace bewley::fit
