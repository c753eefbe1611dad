#include "locators/signal/echo_filter.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "locators/signal/dwt.hpp"
#include "locators/signal/filter_kernel.hpp"
#include "records/base/array_operations.hpp"

namespace bewley {
namespace {

using Signal = std::vector<double>;

/// Noise alone exceeds this multiple of its RMS at fewer than one lag in a million.
constexpr double peak_threshold = 5.3;
/// A fraction of the first wave. The lumped losses of a line model reflect about this much.
constexpr double least_peak = 0.02;
/// An echo has a slower front than the first wave, so its side lobes are larger.
constexpr double side_lobe_margin = 1.3;

/// Removes half the sampling rate. At that frequency no Hilbert filter works, and a front's shape
/// depends most on where the front falls between samples.
const Signal smoothing{-0.0625, 0.25, 0.625, 0.25, -0.0625};

double dot(std::span<const double> first, std::span<const double> second) {
  return std::inner_product(first.begin(), first.end(), second.begin(), 0.0);
}

double centre_of_energy(const Signal& signal) {
  double moment = 0;
  for (std::size_t k = 0; k < signal.size(); ++k) {
    moment += static_cast<double>(k) * signal[k] * signal[k];
  }
  return moment / dot(signal, signal);
}

// The first sample at which the power reaches a tenth of its maximum.
std::ptrdiff_t onset(const Signal& power) {
  const double threshold = 0.1 * std::ranges::max(power);
  return std::ranges::find_if(power, [threshold](double at) { return at >= threshold; }) -
         power.begin();
}

// A detail filter, and its response to a step at sample 0.
struct Band {
  Signal filter;
  Signal step_response;
  std::ptrdiff_t onset = 0;
  std::ptrdiff_t first = 0;  ///< The first sample of the response's main part.
  std::size_t length = 0;    ///< The number of samples in that part.
  double centre = 0;
};

Band band_of(const Wavelet& wavelet, int level) {
  Band band{wavelet.detail_filter(level)};
  band.step_response.resize(band.filter.size());
  std::partial_sum(band.filter.begin(), band.filter.end(), band.step_response.begin());
  Signal power = band.step_response;
  band.centre = centre_of_energy(power);
  for (double& value : power) value *= value;
  band.onset = onset(power);
  std::partial_sum(power.begin(), power.end(), power.begin());
  constexpr double tail = 0.002;                                   // Energy cut off at each end.
  const std::ptrdiff_t margin = std::ptrdiff_t{1} << (level - 1);  // Allows for a slow front.
  const auto reaches = [&power](double share) {
    return std::ranges::lower_bound(power, share * power.back()) - power.begin();
  };
  band.first = reaches(tail) - margin;
  band.length = static_cast<std::size_t>(reaches(1 - tail) + margin + 1 - band.first);
  return band;
}

// The first sample after the front.
std::ptrdiff_t find_front(const Modes& modes, const Band& band, std::ptrdiff_t covering) {
  const std::ptrdiff_t span = std::ssize(band.filter);
  const std::ptrdiff_t first = std::max(covering - span, span - 1);
  const std::ptrdiff_t end = std::min(covering + span, std::ssize(modes.aerial[0]));
  Signal power(static_cast<std::size_t>(end - first));
  for (const Signal& mode : modes.aerial) {
    const Signal detail = convolve(mode, band.filter, first, power.size());
    for (std::size_t k = 0; k < power.size(); ++k) power[k] += detail[k] * detail[k];
  }
  return first + onset(power) - band.onset;
}

Signal principal_direction(const Modes& modes, const Band& band, std::ptrdiff_t front) {
  if (modes.aerial.size() == 1) return {1};
  const Signal alpha = convolve(modes.aerial[0], band.filter, front + band.first, band.length);
  const Signal beta = convolve(modes.aerial[1], band.filter, front + band.first, band.length);
  const double angle = std::atan2(2 * dot(alpha, beta), dot(alpha, alpha) - dot(beta, beta)) / 2;
  return {std::cos(angle), std::sin(angle)};
}

// Like convolve(), for the aerial mode that lies in `direction`.
Signal convolve_along(const Modes& modes, const Signal& direction, const Signal& filter,
                      std::ptrdiff_t first, std::size_t count) {
  const std::ptrdiff_t size = std::ssize(modes.aerial[0]);
  const std::ptrdiff_t oldest = first + 1 - std::ssize(filter);
  const std::ptrdiff_t end = first + static_cast<std::ptrdiff_t>(count);
  const bool is_within = oldest >= 0 && end <= size;
  const std::ptrdiff_t from = is_within ? oldest : 0;
  Signal along(static_cast<std::size_t>(is_within ? end - oldest : size));
  for (std::size_t mode = 0; mode < direction.size(); ++mode)
    add_multiple(modes.aerial[mode].data() + from, direction[mode], along);
  return convolve(along, filter, first - from, count);
}

Signal convolve_whole(const Signal& first, const Signal& second) {
  Signal padded(first.size() + 2 * (second.size() - 1));
  std::ranges::copy(first, padded.begin() + std::ssize(second) - 1);
  Signal out(first.size() + second.size() - 1);
  add_filtered(padded.data(), second.data(), 1, second.size(), out);
  return out;
}

// Shifts the bands of this level and the next by 90 degrees. It is centred, with a Hann window.
Signal hilbert_filter(int level) {
  const std::size_t reach = std::size_t{6} << level;
  Signal filter(2 * reach + 1);
  for (std::size_t k = 1; k < reach; k += 2) {
    const double angle = std::numbers::pi * static_cast<double>(k);
    filter[reach + k] = (1 + std::cos(angle / static_cast<double>(reach))) / angle;
    filter[reach - k] = -filter[reach + k];
  }
  return filter;
}

// A bound on the side lobes of the pattern's autocorrelation. Entry k is the largest magnitude of
// the analytic signal at lag k - 1 or beyond, relative to the main peak.
Signal side_lobes_of(const Signal& pattern, const Signal& hilbert) {
  const Signal real =
      convolve_whole(convolve_whole(pattern, {pattern.rbegin(), pattern.rend()}), smoothing);
  const Signal imaginary = convolve_whole(real, hilbert);
  const std::size_t middle = real.size() / 2;
  Signal side_lobe(imaginary.size() / 2 + 3);
  for (std::size_t lag = imaginary.size() / 2 + 1; lag-- > 0;) {
    const double lobe = std::sqrt(std::norm(std::complex(lag <= middle ? real[middle + lag] : 0,
                                                         imaginary[imaginary.size() / 2 + lag])));
    side_lobe[lag + 1] = std::max(side_lobe[lag + 2], lobe / real[middle]);
  }
  side_lobe[0] = side_lobe[1];
  return side_lobe;
}

}  // namespace

std::optional<Echo> EchoProfile::earliest(double from, double to, double share) const {
  std::vector<Echo> within = peaks;
  std::erase_if(within, [=](const Echo& echo) { return echo.lag < from || echo.lag > to; });
  double largest = 0;
  for (const Echo& echo : within) largest = std::max(largest, echo.size);
  const auto found =
      std::ranges::find_if(within, [=](const Echo& echo) { return echo.size >= share * largest; });
  return found == within.end() ? std::nullopt : std::optional(*found);
}

EchoFilter::EchoFilter(const Modes& modes, const Wavelet& wavelet, const FirstArrival& arrival)
    : hilbert_(hilbert_filter(arrival.level)) {
  const Band fine = band_of(wavelet, arrival.level);
  const Band coarse = band_of(wavelet, arrival.level + 1);
  const std::ptrdiff_t front = find_front(modes, fine, arrival.sample);
  direction_ = principal_direction(modes, fine, front);

  const auto last_of = [front](const Band& band) {
    return front + band.first + static_cast<std::ptrdiff_t>(band.length) - 1;
  };
  const std::ptrdiff_t last = std::max(last_of(fine), last_of(coarse));
  for (const Band* const band : {&fine, &coarse}) {
    Signal pattern =
        convolve_along(modes, direction_, band->filter, front + band->first, band->length);
    // A pattern with zero mean ignores a steady slope, which the Haar wavelet's details pass.
    const double mean =
        std::reduce(pattern.begin(), pattern.end()) / static_cast<double>(pattern.size());
    for (double& value : pattern) value -= mean;
    if (band == &fine) {  // A step that is first seen at a sample came half a sample before it.
      arrival_ =
          static_cast<double>(front + fine.first) + centre_of_energy(pattern) - fine.centre - 0.5;
    }
    const double energy = dot(pattern, pattern);  // Equal weights give the widest band.
    for (double& value : pattern) value /= energy;
    pattern.resize(pattern.size() + static_cast<std::size_t>(last - last_of(*band)));
    const Signal part = convolve_whole({pattern.rbegin(), pattern.rend()}, band->filter);
    filter_.resize(std::max(filter_.size(), part.size()));
    std::transform(part.begin(), part.end(), filter_.begin(), filter_.begin(), std::plus{});
  }
  filter_ = convolve_whole(filter_, smoothing);
  filter_end_ = last + std::ssize(smoothing) / 2;
  const double first_wave = convolve_along(modes, direction_, filter_, filter_end_, 1)[0];
  for (double& weight : filter_) weight /= first_wave;
  noise_ = arrival.noise * std::sqrt(dot(filter_, filter_));
  // The ideal step response is used, as the measured details may include a close fault's echo.
  side_lobes_ = side_lobes_of(coarse.step_response, hilbert_);
  reach_ = static_cast<double>(coarse.length);
  constexpr double resolved_lobe = 0.25;
  resolution_ = static_cast<double>(
      std::ranges::count_if(side_lobes_, [](double lobe) { return lobe > resolved_lobe; }));
}

// The range starts at lag -1, and is padded on both sides for the Hilbert filter.
EchoFilter::Stretch EchoFilter::correlated(std::size_t samples, double longest) const {
  const std::ptrdiff_t padding = std::ssize(hilbert_) / 2;
  const std::ptrdiff_t lags =
      std::min(static_cast<std::ptrdiff_t>(std::ceil(longest)),
               static_cast<std::ptrdiff_t>(samples) - 2 - padding - filter_end_);
  return {filter_end_ - 1 - padding,
          static_cast<std::size_t>(std::max<std::ptrdiff_t>(0, lags) + 3 + 2 * padding)};
}

EchoProfile EchoFilter::aerial_profile(const Modes& modes, double longest) const {
  const auto [first, count] = correlated(modes.aerial[0].size(), longest);
  return profile_of(convolve_along(modes, direction_, filter_, first, count));
}

EchoProfile EchoFilter::ground_profile(const Modes& modes, double longest) const {
  const auto [first, count] = correlated(modes.ground.size(), longest);
  return profile_of(convolve(modes.ground, filter_, first, count));
}

EchoProfile EchoFilter::profile_of(const std::vector<double>& correlation) const {
  const std::size_t padding = hilbert_.size() / 2;
  const Signal quadrature =
      convolve(correlation, hilbert_, std::ssize(hilbert_) - 1, correlation.size() - 2 * padding);
  EchoProfile profile{std::vector<std::complex<double>>(quadrature.size())};
  for (std::size_t k = 0; k < quadrature.size(); ++k)
    profile.ratios[k] = {correlation[padding + k], quadrature[k]};
  Signal sizes(quadrature.size());
  add_squares(&correlation[padding], sizes);
  add_squares(quadrature.data(), sizes);
  take_square_roots(sizes);

  const double threshold = std::max(peak_threshold * noise_, least_peak);
  std::vector<Echo> maxima;
  maxima.reserve(sizes.size() / 2);
  for (std::size_t k = 1; k + 1 < sizes.size(); ++k) {
    if (sizes[k] < threshold) continue;
    const double before = sizes[k - 1] - sizes[k];
    const double after = sizes[k + 1] - sizes[k];
    if (before >= 0 || after > 0) continue;
    const double shift = (before - after) / (2 * (before + after));  // To a parabola's vertex.
    maxima.push_back({static_cast<double>(k) - 1 + shift, sizes[k] + (after - before) * shift / 4});
  }
  std::ranges::stable_sort(maxima, std::greater{}, &Echo::size);
  for (const Echo& maximum : maxima) {
    double lobes = 0;
    for (const Echo& peak : profile.peaks) {
      const double distance = std::abs(maximum.lag - peak.lag);
      if (distance < static_cast<double>(side_lobes_.size()))
        lobes += peak.size * side_lobe(static_cast<std::size_t>(std::lround(distance)));
    }
    if (maximum.size > side_lobe_margin * lobes + (lobes > 0 ? threshold : 0)) {
      profile.peaks.push_back(maximum);
    }
  }
  std::ranges::sort(profile.peaks, {}, &Echo::lag);
  return profile;
}

}  // namespace bewley
