// The numerical Laplace transform (P. Moreno and A. Ramirez, "Implementation of the numerical
// Laplace transform: a review", IEEE Trans. Power Delivery 23(4), 2008). With s = sigma + j k dw,
//
//   y(t) = exp(sigma t) dw / pi  Re sum of  W(s) Y(s) exp(j k dw t)
//
// The sum goes on beyond the sampling rate. The higher frequencies fold onto the lower ones as they
// do in a recorder, so the samples have the recorder's aliasing, and the FFT stays short.
#pragma once

#include <Eigen/Core>
#include <span>
#include <unsupported/Eigen/FFT>
#include <vector>

#include "records/base/constants.hpp"

namespace bewley::fit {

using Spectrum = std::vector<Complex>;

class LaplaceGrid {
 public:
  /// For `count` samples from time 0 on, of a signal that a Gaussian of `smoothing` has smoothed.
  LaplaceGrid(Eigen::Index count, double interval, double smoothing);

  [[nodiscard]] const Spectrum& frequencies() const { return frequencies_; }
  /// W(s) exp(-s delay), where W is the smoothing and a taper at the highest frequencies.
  void delayed_window(double delay, Spectrum& factors) const;
  /// The number of frequencies below half of the sampling rate.
  [[nodiscard]] std::size_t band() const { return folded_.size() / 2; }
  /// The spectra of two signals within that band, ready for invert().
  void transform(std::span<const double> first_samples, std::span<const double> second_samples,
                 Spectrum& first, Spectrum& second);
  /// The samples of two signals. Their spectra already hold the window, and may end early.
  void invert(const Spectrum& first, const Spectrum& second, std::span<double> first_samples,
              std::span<double> second_samples);

 private:
  Spectrum frequencies_;
  Spectrum window_;
  std::vector<double> growth_;  ///< exp(sigma t) over the period, for each sample.
  Spectrum folded_;
  Spectrum transformed_;
  Eigen::FFT<double> fft_;
};

}  // namespace bewley::fit
