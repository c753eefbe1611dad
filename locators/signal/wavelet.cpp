#include "locators/signal/wavelet.hpp"

#include <cmath>
#include <complex>
#include <numbers>
#include <span>
#include <string>

#include "locators/signal/wavelet_tables.hpp"
#include "records/base/strings.hpp"
#include "records/input/fields.hpp"

namespace bewley {
namespace {

using Spectrum = std::vector<std::complex<double>>;

constexpr std::size_t highest_order = 38;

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
  if (word == "haar") return from_scaling_filter(daubechies(1));
  for (std::size_t order = 1; order <= highest_order; ++order) {
    const auto is_of = [&](const char* family) { return word == family + std::to_string(order); };
    if (is_of("db")) return from_scaling_filter(daubechies(order));
    if (is_of("sym") && order >= 2 && order <= highest_symlet)
      return from_scaling_filter(symlet(order));
    if (is_of("coif") && order <= highest_coiflet) return from_scaling_filter(coiflet(order));
  }
  return std::nullopt;
}

Wavelet read_wavelet(const Field& name) {
  std::optional<Wavelet> wavelet = find_wavelet(name.text());
  if (!wavelet) name.refuse("the choices are haar, db1 to db38, sym2 to sym20 and coif1 to coif17");
  return *std::move(wavelet);
}

}  // namespace bewley
