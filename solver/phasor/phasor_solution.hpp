// The sinusoidal steady state of the continuous circuit. Nothing is stepped, so a delay line is the
// exact long line, with its resistance spread along it:
//
//   z = R + j w Z tau,   y = j w tau / Z,   i1 = sqrt(y / z) (v1 cosh g - v2) / sinh g,   g^2 = z y
#pragma once

#include <complex>
#include <vector>

#include "solver/model/model_cache.hpp"

namespace bewley {

/// Peak values, as Re(phasor exp(j w t)).
struct PhasorSolution {
  std::vector<std::complex<double>> voltages;  ///< Per node.
  std::vector<std::complex<double>> probes;
};

/// Solves with these switches closed. Sources of any other frequency, and surges, are zero.
[[nodiscard]] PhasorSolution solve_at(const Circuit& circuit, double frequency,
                                      const std::vector<bool>& closed, ModelCache& cache);

}  // namespace bewley
