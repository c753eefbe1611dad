// Vector fitting: approximates sampled frequency responses by rational functions with stable poles.
//
// B. Gustavsen and A. Semlyen, "Rational approximation of frequency domain responses by vector
// fitting", IEEE Trans. Power Delivery 14(3), 1999. The relaxed constraint is from B. Gustavsen,
// "Improving the pole relocating properties of vector fitting", the same journal, 21(3), 2006.
#pragma once

#include <complex>
#include <span>
#include <vector>

#include "solver/circuit/rational.hpp"

namespace bewley {

using Spectrum = std::vector<std::complex<double>>;
/// A pole with a positive imaginary part represents a conjugate pair.
using Poles = std::vector<std::complex<double>>;

/// Values at rising angular frequencies, with the weight of the error at each.
struct Response {
  Spectrum values;
  std::vector<double> weights;
};

/// Real starting poles, evenly spaced on a logarithmic scale.
[[nodiscard]] Poles spread_poles(double lowest, double highest, std::size_t count);

/// One iteration of pole relocation, common to all responses. The poles stay stable, and near the
/// sampled frequency range.
[[nodiscard]] Poles relocate(const Poles& poles, std::span<const double> frequencies,
                             std::span<const Response> responses, bool must_be_real);

/// Least squares for the residues and the constant. The matrix is factorised once, for all
/// responses with these poles and weights.
class ResidueFit {
 public:
  ResidueFit(Poles poles, std::span<const double> frequencies, std::span<const double> weights);

  [[nodiscard]] Rational fit(const Spectrum& values) const;

 private:
  Poles poles_;
  std::vector<double> basis_;     ///< Orthonormal, times the weights; [coefficient, sample, part].
  std::vector<double> triangle_;  ///< R of the QR factorisation.
};

/// 1 / (s - pole) at fixed frequencies, for any residues.
class PoleTable {
 public:
  PoleTable(const Poles& poles, std::span<const double> frequencies);

  /// The function must have the poles of this table.
  [[nodiscard]] Spectrum values(const Rational& function) const;

 private:
  std::size_t samples_;
  std::vector<double> basis_;
};

}  // namespace bewley
