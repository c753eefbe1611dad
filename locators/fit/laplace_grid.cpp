#include "locators/fit/laplace_grid.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace bewley::fit {
namespace {

// The transform repeats the signal after one period, damped by exp(-damping). Undoing the damping
// magnifies the errors late in the period, so the samples fill at most `most_filled` of it.
constexpr double damping = 8;
constexpr double most_filled = 0.7;
// The taper exp(-(w / cut-off)^8) is below 1e-5 at this multiple of its cut-off.
constexpr double taper_reach = 1.36;
// The cut-off for samples that are not smoothed, in sampling rates and at most in Hz. For smoothed
// ones it is `smoothed_cut_off` / smoothing, in rad/s, where the Gaussian has fallen to 0.002.
constexpr double folds = 3;
constexpr double highest_cut_off = 40e3;
constexpr double smoothed_cut_off = 3.5;

// The next of 2^k, 1.25 2^k and 1.5 2^k.
std::size_t fft_size(std::size_t least) {
  const std::size_t power = std::bit_floor(std::max<std::size_t>(least, 16));
  for (const std::size_t quarters : {4U, 5U, 6U}) {
    if (power / 4 * quarters >= least) return power / 4 * quarters;
  }
  return 2 * power;
}

}  // namespace

LaplaceGrid::LaplaceGrid(Eigen::Index count, double interval, double smoothing)
    : folded_(fft_size(static_cast<std::size_t>(static_cast<double>(count) / most_filled))),
      transformed_(folded_.size()) {
  fft_.SetFlag(Eigen::FFT<double>::Unscaled);
  const double period = interval * static_cast<double>(folded_.size());
  const double cut_off = smoothing > 0 ? smoothed_cut_off / smoothing
                                       : full_turn * std::min(folds / interval, highest_cut_off);
  for (double omega = 0; omega < taper_reach * cut_off; omega += full_turn / period) {
    const Complex s = frequencies_.emplace_back(damping / period, omega);
    const Complex square = s * s / (cut_off * cut_off);
    window_.push_back(std::exp(s * s * smoothing * smoothing / 2.0 - std::pow(square, 4)));
  }
  window_[0] /= 2;  // The frequency 0 has no negative twin.
  for (Eigen::Index k = 0; k < count; ++k)
    growth_.push_back(std::exp(damping * interval * static_cast<double>(k) / period) / period);
}

void LaplaceGrid::delayed_window(double delay, Spectrum& factors) const {
  const Complex turn = std::polar(1.0, -frequencies_[1].imag() * delay);
  Complex shift = std::exp(-frequencies_[0] * delay);
  for (std::size_t k = 0; k < window_.size(); ++k) {
    factors[k] = window_[k] * shift;
    shift *= turn;
  }
}

void LaplaceGrid::transform(std::span<const double> first_samples,
                            std::span<const double> second_samples, Spectrum& first,
                            Spectrum& second) {
  const std::size_t size = folded_.size();
  std::ranges::fill(folded_, 0);
  for (std::size_t k = 0; k < growth_.size(); ++k) {
    folded_[k] =
        Complex(first_samples[k], second_samples[k]) / (2 * static_cast<double>(size) * growth_[k]);
  }
  fft_.fwd(transformed_.data(), folded_.data(), static_cast<Eigen::Index>(size));
  for (std::size_t k = 0; k < band(); ++k) {
    const Complex mirror = std::conj(transformed_[k == 0 ? 0 : size - k]);
    first[k] = transformed_[k] + mirror;
    second[k] = (transformed_[k] - mirror) * Complex(0, -1);
  }
  first[0] /= 2;
  second[0] /= 2;
}

// The first signal becomes the real part of one complex FFT, and the second its imaginary part.
void LaplaceGrid::invert(const Spectrum& first, const Spectrum& second,
                         std::span<double> first_samples, std::span<double> second_samples) {
  const std::size_t size = folded_.size();
  std::ranges::fill(folded_, 0);
  for (std::size_t k = 0, bin = 0; k < first.size(); ++k, bin = bin + 1 < size ? bin + 1 : 0) {
    folded_[bin] += Complex(first[k].real() - second[k].imag(), first[k].imag() + second[k].real());
    folded_[bin == 0 ? 0 : size - bin] +=
        Complex(first[k].real() + second[k].imag(), second[k].real() - first[k].imag());
  }
  fft_.inv(transformed_.data(), folded_.data(), static_cast<Eigen::Index>(size));
  for (std::size_t k = 0; k < growth_.size(); ++k) {
    first_samples[k] = growth_[k] * transformed_[k].real();
    second_samples[k] = growth_[k] * transformed_[k].imag();
  }
}

}  // namespace bewley::fit
