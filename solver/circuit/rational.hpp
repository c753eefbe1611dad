// A rational function of s in partial fractions: constant + sum of residue / (s - pole).
#pragma once

#include <complex>
#include <vector>

namespace bewley {

struct Rational {
  /// A fraction with a complex pole also stands for its conjugate.
  struct Fraction {
    std::complex<double> pole;
    std::complex<double> residue;
  };

  double constant = 0;
  std::vector<Fraction> fractions;

  [[nodiscard]] std::complex<double> at(std::complex<double> s) const {
    std::complex<double> sum = constant;
    for (const auto& [pole, residue] : fractions) {
      sum += residue / (s - pole);
      if (pole.imag() != 0) sum += std::conj(residue) / (s - std::conj(pole));
    }
    return sum;
  }
};

}  // namespace bewley
