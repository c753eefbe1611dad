// Convolution with a rational function, step by step. It is exact for an input that is a straight
// line between steps. Each fraction keeps one memory m:
//
//   output(n) = prompt input(n) + sum of Re m(n),      m(n + 1) = decay m(n) + gain input(n)
#pragma once

#include <complex>
#include <vector>

#include "solver/circuit/rational.hpp"

namespace bewley {

/// A frequency at which a steady state is solved.
struct SteadyFrequency {
  double angular_frequency = 0;
  double step = 0;
  bool is_continuous = false;  ///< Of the circuit itself, and not of its stepped equations.

  [[nodiscard]] std::complex<double> step_rotation() const {
    return std::polar(1.0, angular_frequency * step);
  }
};

struct Recursion {
  /// That of a complex pole counts twice, for its conjugate.
  struct Mode {
    std::complex<double> decay;
    std::complex<double> gain;
    std::complex<double> direct_term;
    Rational::Fraction fraction;

    /// The memory that the input exp(j w t) leaves, over that input.
    [[nodiscard]] std::complex<double> memory(const SteadyFrequency& steady) const;
    /// The memory at the moment when a steady sinusoid is Re(phasor).
    [[nodiscard]] std::complex<double> steady_memory(std::complex<double> phasor,
                                                     SteadyFrequency steady) const;
  };

  Recursion(const Rational& function, double step);

  /// The steady output over the input.
  [[nodiscard]] std::complex<double> response(SteadyFrequency steady) const;

  double direct_term;
  std::vector<Mode> modes;
};

}  // namespace bewley
