#include "locators/waves/front.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

#include "locators/signal/dwt.hpp"
#include "locators/signal/rank.hpp"
#include "records/base/array_operations.hpp"

#include "locators/thresholds/thresholds.hpp"

namespace bewley {
namespace {

using Signal = std::vector<double>;

/// The half-width at half maximum of a Gaussian, in standard deviations.
constexpr double half_width = 1.1774;
constexpr double wave_threshold = 8;
constexpr double clear_signal_to_noise = 25;
constexpr double echo_time = 2e-3;

Signal slope_filter(double smoothing) {
  const auto reach = static_cast<std::ptrdiff_t>(std::ceil(3.5 * smoothing));
  Signal filter;
  filter.reserve(static_cast<std::size_t>(2 * reach + 1));
  double on_ramp = 0;
  for (std::ptrdiff_t k = -reach; k <= reach; ++k) {
    const auto at = static_cast<double>(k);
    filter.push_back(-at * std::exp(-at * at / (2 * smoothing * smoothing)));
    on_ramp -= at * filter.back();
  }
  for (double& weight : filter) weight /= on_ramp;
  return filter;
}

// Subtracts the mean slope of a slightly earlier interval, which is the power-frequency slope.
// Returns the square of the remainder, summed over the modes.
template <std::size_t Count>
Signal power_over_trend(const std::vector<Signal>& slopes, std::size_t gap) {
  const std::size_t length = 2 * gap;
  const double share = 1 / static_cast<double>(length);
  std::array<double, Count> sums{};
  for (std::size_t mode = 0; mode < Count; ++mode)
    sums[mode] = std::accumulate(&slopes[mode][gap], &slopes[mode][gap + length], 0.0);
  Signal power(slopes[0].size());
  for (std::size_t k = 4 * gap - 1; k + gap < power.size(); ++k) {
    double squares = 0;
    for (std::size_t mode = 0; mode < Count; ++mode) {
      const Signal& slope = slopes[mode];
      const double rest = slope[k] - sums[mode] * share;
      squares += rest * rest;
      sums[mode] += slope[k + 1 - gap] - slope[k + 1 - gap - length];
    }
    power[k] = squares;
  }
  return power;
}

std::size_t first_above(const Signal& values, std::size_t from, double threshold) {
  const auto found = std::find_if(values.begin() + static_cast<std::ptrdiff_t>(from), values.end(),
                                  [threshold](double value) { return value >= threshold; });
  return static_cast<std::size_t>(found - values.begin());
}

// Estimates the quantile from at most a thousand of the values.
double quantile_of(std::span<const double> values, double share) {
  const std::size_t every = 1 + values.size() / 1000;
  Signal some((values.size() + every - 1) / every);
  for (std::size_t k = 0; k < some.size(); ++k) some[k] = values[k * every];
  return value_of_rank(some, static_cast<std::size_t>(share * static_cast<double>(some.size())));
}

// Measures the largest change in the modes, and whether the change lasts in its first direction.
void measure_height(const Modes& modes, std::size_t foot, std::size_t end, Front& front) {
  double sum = 0;
  double most_along = 0;
  const std::size_t middle = (front.peak + end) / 2;
  for (std::size_t k = foot; k < end; ++k) {
    double along = 0;
    double size = 0;
    for (std::size_t mode = 0; mode < modes.aerial.size(); ++mode) {
      const double change = modes.aerial[mode][k] - modes.aerial[mode][foot];
      along += front.direction[mode] * change;
      size += change * change;
    }
    front.height = std::max(front.height, std::sqrt(size));
    most_along = std::max(most_along, along);
    sum += k >= middle ? along : 0;
  }
  front.is_lasting = sum > 0.2 * most_along * static_cast<double>(end - middle);
}

// The curvature and the change of the ground mode in the millisecond before the front, beyond what
// power frequency can explain.
double disturbance_before(const Modes& modes, const Front& front, double interval) {
  const auto in_samples = [interval](double time) {
    return static_cast<std::size_t>(time / interval);
  };
  const std::size_t end =
      front.peak - std::min(front.peak, in_samples(front_window) +
                                            static_cast<std::size_t>(4 * front.smoothing));
  const std::size_t first = end - std::min(end, in_samples(1e-3));
  const std::size_t third = (end - first) / 3;
  if (third == 0) return 0;
  const auto mean = [&](const Signal& mode, std::size_t part) {
    return std::accumulate(&mode[first + part * third], &mode[first + (part + 1) * third], 0.0) /
           static_cast<double>(third);
  };
  double level = 0;
  double curvature = 0;
  for (const Signal& mode : modes.aerial) {
    level = std::hypot(level, mean(mode, 1));
    curvature = std::hypot(curvature, mean(mode, 0) - 2 * mean(mode, 1) + mean(mode, 2));
  }
  constexpr double fastest_grid = 2 * std::numbers::pi * 65;
  const double turn = fastest_grid * interval * static_cast<double>(third);
  double excess = curvature - 2 * level * turn * turn;
  // A fault to ground near a zero of the voltage launches almost no wave, but its current grows.
  // Its aerial mode is sqrt(2) times its ground mode.
  if (!modes.ground.empty()) {
    excess = std::max(
        excess, std::numbers::sqrt2 * (std::abs(mean(modes.ground, 2) - mean(modes.ground, 0)) -
                                       2 * threshold::most_unbalance * level * turn));
  }
  return std::max(0.0, excess - 6 * front.noise * front.smoothing) / front.height;
}

// Subtracts the trend measured before the wave at `at`, so that the wave cannot bias the trend.
void measure_over_trend(std::vector<Signal>& slopes, std::size_t at, std::size_t gap,
                        std::size_t reach, Signal& size) {
  std::ranges::fill(size, 0);
  const std::size_t first = at - 3 * gap;
  const std::span near(&size[first], reach + 1 - first);
  for (Signal& slope : slopes) {
    const double trend = quantile_of({&slope[first], &slope[at - gap]}, 0.5);
    for (std::size_t n = first; n <= reach; ++n) slope[n] -= trend;
    add_squares(&slope[first], near);
  }
  take_square_roots(near);
}

// Finds the front's slope, direction, arrival and rise time, starting from its peak.
void time_front(const std::vector<Signal>& slopes, const Signal& size, std::size_t reach,
                Front& front) {
  std::size_t k = front.peak;
  const double smoothing = front.smoothing;
  const double curve = 2 * size[k] - size[k - 1] - size[k + 1];
  const double shift =
      curve > 0 ? std::clamp((size[k + 1] - size[k - 1]) / (2 * curve), -0.5, 0.5) : 0;
  front.slope = size[k] + (size[k + 1] - size[k - 1]) * shift / 4;

  for (const Signal& slope : slopes) front.direction.push_back(slope[k] / size[k]);
  front.is_step = *std::min_element(&size[k], &size[reach]) < front.slope / 2;

  while (k > 0 && size[k] > front.slope / 2) --k;
  const double half =
      static_cast<double>(k) + (front.slope / 2 - size[k]) / (size[k + 1] - size[k]);
  const double to_peak = static_cast<double>(front.peak) + shift - half;
  // Smoothing makes the half point of a step early, but not that of a ramp. The slope that remains
  // well after the peak shows how much of the front is a ramp.
  const std::size_t later =
      std::min(front.peak + static_cast<std::size_t>(std::lround(2.5 * to_peak)), reach);
  double left = 0;
  for (std::size_t mode = 0; mode < slopes.size(); ++mode)
    left += front.direction[mode] * slopes[mode][later] / front.slope;
  front.tail = std::clamp(left, 0.0, 1.0);
  front.arrival = half + half_width * smoothing * (1 - front.tail);
  front.rise = std::sqrt(std::max(0.0, to_peak * to_peak - std::pow(half_width * smoothing, 2)));
}

// The first samples have no trend before them and are not searched. Returns 1 if a wave is there.
double disturbance_at_start(const std::vector<Signal>& slopes, std::size_t start,
                            const Front& front) {
  double most = 0;
  for (const Signal& slope : slopes) {
    const auto [least, greatest] =
        std::minmax_element(&slope[0], &slope[std::min(start, front.peak / 2 + start / 4)]);
    most = std::max(most, *greatest - *least);
  }
  return most > front.slope / 2 + 10 * front.noise ? 1 : 0;
}

// The noise before the wave, but no less than in the whole record's quieter parts. The median
// magnitude of noise is 1.18 times its RMS per mode for two modes, or 0.67 times for one. The spans
// hold squared magnitudes.
double noise_of(const Modes& modes, double smoothing, std::span<const double> quiet,
                std::span<const double> whole) {
  const Signal filter = slope_filter(smoothing);
  const double per_rms = modes.aerial.size() == 2 ? 1.18 : 0.67;
  const double of_rounding =
      std::max(std::sqrt(std::inner_product(filter.begin(), filter.end(), filter.begin(), 0.0)),
               0.3 / smoothing);
  return std::max({std::sqrt(quantile_of(quiet, 0.5)) / per_rms,
                   std::sqrt(quantile_of(whole, 0.1)) / per_rms * 2.2,
                   modes.least_noise * of_rounding});
}

}  // namespace

double Front::uncertainty() const {
  // Noise moves the half point. The front's unknown shape adds a third of the rise time.
  const double width = std::hypot(rise, half_width * smoothing);
  return std::hypot(4 * noise / slope * width, rise / 3, 0.15 * smoothing);
}

std::vector<double> smoothed_slope(std::span<const double> mode, double smoothing,
                                   std::ptrdiff_t first, std::size_t count) {
  const Signal filter = slope_filter(smoothing);
  return convolve(mode, filter, first + std::ssize(filter) / 2, count);
}

std::optional<Front> find_front(const Modes& modes, double interval, double smoothing,
                                double share) {
  const std::size_t count = modes.aerial[0].size();
  const auto gap = static_cast<std::size_t>(std::ceil(6 * smoothing));
  const std::size_t start = 4 * gap;
  if (count < start + 4 * gap) return std::nullopt;
  std::vector<Signal> slopes;
  slopes.reserve(modes.aerial.size());
  for (const Signal& mode : modes.aerial)
    slopes.push_back(smoothed_slope(mode, smoothing, 0, count));
  // The search uses the squares of the slopes, which saves a square root for every sample.
  Signal power =
      slopes.size() == 1 ? power_over_trend<1>(slopes, gap) : power_over_trend<2>(slopes, gap);
  const auto first_beyond = [&power](std::size_t from, double slope) {
    return first_above(power, from, slope * slope);
  };
  const double most = std::sqrt(extent_of(power).greatest);
  const std::size_t quiet_end = std::max(first_beyond(start, most / 2), start + 2 * gap);
  Front front{smoothing};
  front.noise = noise_of(modes, smoothing, {&power[start], quiet_end - start},
                         {&power[start], count - gap - start});
  if (most <= wave_threshold * front.noise) return std::nullopt;

  std::size_t k = first_beyond(start, std::max(wave_threshold * front.noise, share * most));
  // No echo is three times its first wave. So a burst is skipped if so large a wave follows it.
  const auto most_within = [&](double time) {
    const std::size_t length = 2 * gap + static_cast<std::size_t>(time / interval);
    return std::sqrt(extent_of({&power[k], std::min(count - k, length)}).greatest);
  };
  while (k < count && most_within(echo_time) > 3 * most_within(2 * front_window))
    k = first_beyond(k + 1, most_within(echo_time) / 3);
  if (k + 2 * gap >= count) return std::nullopt;
  const std::size_t reach =
      std::min(count - 1, k + std::max(2 * gap, static_cast<std::size_t>(front_window / interval)));
  Signal size = std::move(power);
  measure_over_trend(slopes, k, gap, reach, size);
  const double lobe = std::min(0.2 * *std::max_element(&size[k - gap], &size[reach]),
                               2.5 * size[k] + wave_threshold * front.noise);
  k = std::min(first_above(size, k - gap, lobe), reach - 1);
  while (k + 1 < reach && (size[k + 1] > size[k] || size[k] < wave_threshold * front.noise / 2))
    ++k;
  front.peak = k;
  if (!(size[k] > 0)) return std::nullopt;
  time_front(slopes, size, reach, front);
  measure_height(modes, static_cast<std::size_t>(std::max(0.0, front.arrival - 4 * smoothing)),
                 reach, front);
  front.prior_disturbance = std::max(disturbance_before(modes, front, interval),
                                     disturbance_at_start(slopes, start, front));
  return front;
}

std::optional<Front> find_clear_front(const Modes& modes, double interval) {
  const double least = std::max(0.8, least_smoothing / interval);
  std::optional<Front> best;
  for (const double factor : {1, 2, 4, 8}) {
    std::optional<Front> front = find_front(modes, interval, factor * least);
    if (front && front->slope >= clear_signal_to_noise * front->noise) return front;
    if (front && (!best || front->slope / front->noise > 1.3 * best->slope / best->noise))
      best = std::move(front);
  }
  return best;
}

}  // namespace bewley
