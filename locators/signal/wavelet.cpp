#include "locators/signal/wavelet.hpp"

#include <array>
#include <cmath>
#include <complex>
#include <numbers>
#include <span>
#include <string>

#include "records/base/strings.hpp"

namespace bewley {
namespace {

using Spectrum = std::vector<std::complex<double>>;

constexpr std::size_t highest_order = 38;

// Scaling filters from I. Daubechies, Ten Lectures on Wavelets, chapter 8, to PyWavelets' digits.
constexpr std::array symlet_4{0.0322231006040427,   -0.012603967262037833, -0.09921954357684722,
                              0.29785779560527736,  0.8037387518059161,    0.49761866763201545,
                              -0.02963552764599851, -0.07576571478927333};
constexpr std::array coiflet_4{
    0.000892313902537003,  -0.001629492425226786,  -0.007346167936268051,  0.01606894713157503,
    0.02668230466960483,   -0.08126671024919373,   -0.05607731960356926,   0.41530842700068227,
    0.7822389344242826,    0.43438603311435653,    -0.06662747236681717,   -0.09622042453595264,
    0.03933442260558915,   0.02508225333794961,    -0.015211728187697211,  -0.0056582838001308835,
    0.0037514346971460866, 0.0012665610789256603,  -0.0005890202246332165, -0.0002599743371222568,
    6.233885431278719e-05, 3.1229861599195265e-05, -3.259647940030751e-06, -1.7849909144933469e-06};

// out[k] = scale * sum of in[n] circle[k n], for the first `count` values of k.
Spectrum fourier_sums(const Spectrum& in, const Spectrum& twiddles, std::size_t count,
                      double scale) {
  Spectrum out(count);
  for (std::size_t k = 0; k < count; ++k) {
    for (std::size_t n = 0; n < in.size(); ++n) out[k] += in[n] * twiddles[k * n % twiddles.size()];
    out[k] *= scale;
  }
  return out;
}

// H(z) = sqrt(2) ((1 + z) / 2)^p Q(z), where Q is the minimum-phase factor of
// |Q|^2 = sum over k < p of C(p - 1 + k, k) sin^2k(w / 2). The factor comes from the cepstrum,
// since the polynomial's roots are too ill-conditioned at high orders.
std::vector<double> daubechies(std::size_t order) {
  const std::size_t points = 64 + 16 * order;  // The cepstrum dies out within half of these.
  const double share = 1 / static_cast<double>(points);
  Spectrum twiddles(points);
  Spectrum conjugates(points);
  Spectrum log_power(points);
  for (std::size_t n = 0; n < points; ++n) {
    twiddles[n] = std::polar(1.0, 2 * std::numbers::pi * share * static_cast<double>(n));
    conjugates[n] = std::conj(twiddles[n]);
    double power = 0;
    double term = 1;
    for (std::size_t k = 0; k < order; ++k) {
      power += term;
      term *= std::norm(1.0 - twiddles[n]) / 4 * static_cast<double>(order + k) /
              static_cast<double>(k + 1);
    }
    log_power[n] = std::log(power);
  }
  Spectrum causal = fourier_sums(log_power, conjugates, points / 2, share);
  causal[0] /= 2;
  Spectrum response = fourier_sums(causal, twiddles, points, 1);
  for (std::size_t n = 0; n < points; ++n) {
    response[n] = std::numbers::sqrt2 * std::exp(response[n]) *
                  std::pow((1.0 + twiddles[n]) / 2.0, static_cast<int>(order));
  }
  std::vector<double> filter;
  for (const auto& tap : fourier_sums(response, conjugates, 2 * order, share))
    filter.push_back(tap.real());
  return filter;
}

Wavelet from_scaling_filter(std::span<const double> scaling) {
  Wavelet wavelet{{scaling.rbegin(), scaling.rend()}, {scaling.begin(), scaling.end()}};
  for (std::size_t k = 0; k < scaling.size(); k += 2) wavelet.high[k] = -wavelet.high[k];
  return wavelet;
}

}  // namespace

std::vector<double> Wavelet::detail_filter(int level) const {
  std::vector<double> filter = high;
  for (int finer = 1; finer < level; ++finer) {
    std::vector<double> longer(2 * filter.size() + low.size() - 2);
    for (std::size_t k = 0; k < filter.size(); ++k) {
      for (std::size_t n = 0; n < low.size(); ++n) longer[2 * k + n] += filter[k] * low[n];
    }
    filter = std::move(longer);
  }
  return filter;
}

std::optional<Wavelet> find_wavelet(std::string_view name) {
  const std::string word = lower_case(name);
  if (word == "sym4") return from_scaling_filter(symlet_4);
  if (word == "coif4") return from_scaling_filter(coiflet_4);
  for (std::size_t order = 1; order <= highest_order; ++order) {
    if (word == "db" + std::to_string(order)) return from_scaling_filter(daubechies(order));
  }
  return std::nullopt;
}

}  // namespace bewley
