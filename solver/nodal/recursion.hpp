// Recursive convolution with a rational function (Semlyen and Dabuleanu, IEEE Transactions on Power
// Apparatus and Systems, PAS-94(2), 1975). It is exact for an input that is linear between steps.
// Each fraction keeps one memory m:
//
//   output(n) = direct_term input(n) + sum of Re m(n),    m(n + 1) = decay m(n) + gain input(n)
#pragma once

#include <complex>
#include <vector>

#include "solver/circuit/rational.hpp"

namespace bewley {

/// A frequency at which a steady state is solved.
struct SteadyFrequency {
  double angular_frequency = 0;
  double step = 0;
  bool is_continuous = false;  ///< Solve the circuit itself, and not its stepped equations.

  [[nodiscard]] std::complex<double> step_rotation() const {
    return std::polar(1.0, angular_frequency * step);
  }
};

struct Recursion {
  /// The mode of a complex pole is doubled, to include its conjugate.
  struct Mode {
    std::complex<double> decay;
    std::complex<double> gain;
    std::complex<double> direct_term;
    Rational::Fraction fraction;

    /// The steady-state ratio of the memory to the input exp(j w t).
    [[nodiscard]] std::complex<double> memory(const SteadyFrequency& steady) const;
    /// The memory at the moment when a steady sinusoid is Re(phasor).
    [[nodiscard]] std::complex<double> steady_memory(std::complex<double> phasor,
                                                     SteadyFrequency steady) const;
  };

  Recursion(const Rational& function, double step);

  /// The steady-state ratio of the output to the input.
  [[nodiscard]] std::complex<double> response(SteadyFrequency steady) const;

  double direct_term;
  std::vector<Mode> modes;
};

}  // namespace bewley
