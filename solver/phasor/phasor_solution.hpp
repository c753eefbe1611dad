// The sinusoidal steady state of the continuous circuit. Nothing is stepped, so a delay line is the
// exact long line, with its resistance spread along it:
//
//   z = R + j w Z tau,   y = j w tau / Z,   i1 = sqrt(y / z) (v1 cosh g - v2) / sinh g,   g^2 = z y
#pragma once

#include <complex>
#include <span>
#include <vector>

#include "solver/model/model_cache.hpp"

namespace bewley {

/// `derivative` stands for d/dt.
[[nodiscard]] Admittance long_line(const DelayLine& line, std::complex<double> derivative);

/// The admittances of all elements of an unstepped circuit.
[[nodiscard]] std::vector<Admittance> continuous_admittances(const Companion& companion,
                                                             std::complex<double> derivative);

/// Peak values, as Re(phasor exp(j w t)).
struct PhasorSolution {
  std::vector<std::complex<double>> voltages;  ///< Per node.
  std::vector<std::complex<double>> probes;
};

/// Solves one circuit at many complex frequencies. The circuit and the cache must outlive it.
class LaplaceSolver {
 public:
  LaplaceSolver(const Circuit& circuit, const std::vector<bool>& closed, ModelCache& cache);

  /// `s` stands for d/dt. There is one solution for each of `source_frequencies`, in which only the
  /// sources of that frequency act.
  [[nodiscard]] std::vector<PhasorSolution> solve(std::complex<double> s,
                                                  std::span<const double> source_frequencies) const;

 private:
  Companion companion_;
  PhasorModel model_;
};

/// Solves with these switches closed. Sources of any other frequency, and surges, are zero.
[[nodiscard]] PhasorSolution solve_at(const Circuit& circuit, double frequency,
                                      const std::vector<bool>& closed, ModelCache& cache);

}  // namespace bewley
