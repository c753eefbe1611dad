// Clarke's transform (E. Clarke, Circuit Analysis of A-C Power Systems, vol. 1, 1943). It is scaled
// to be orthonormal, so that white noise is as large in a mode as in a phase:
//
//   alpha = (2 a - b - c) / sqrt(6)     beta = (b - c) / sqrt(2)     ground = (a + b + c) / sqrt(3)
#pragma once

#include <vector>

namespace bewley {

struct Modes {
  std::vector<std::vector<double>> aerial;  ///< Alpha and beta, or a single-phase line's one mode.
  std::vector<double> ground;               ///< Empty for a single phase.
  double least_noise = 0;                   ///< RMS of the quantisation noise.
};

/// `phases` holds one phase or three.
[[nodiscard]] Modes clarke_modes(std::vector<std::vector<double>> phases, double least_noise);

}  // namespace bewley
