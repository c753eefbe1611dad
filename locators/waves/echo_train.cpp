#include "locators/waves/echo_train.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "locators/signal/rank.hpp"

namespace bewley {
namespace {

using Signal = std::vector<double>;

constexpr double least_signal_to_noise = 4;
/// A fraction of the first wave. Smaller peaks in a noise-free record are numerical artefacts.
constexpr double least_background = 0.003;
/// In standard deviations of the smoothing.
constexpr double pattern_before = 3;
constexpr double pattern_after = 5;
constexpr double trend_reach = 15;
constexpr double background_reach = 40;

double median_near(const Signal& values, std::size_t at, std::size_t reach, bool of_sizes) {
  Signal near(&values[at - std::min(at, reach)],
              values.data() + std::min(values.size(), at + reach + 1));
  if (of_sizes)
    std::ranges::transform(near, near.begin(), [](double value) { return std::abs(value); });
  return value_of_rank(near, near.size() / 2);
}

// Works on every `stride`th sample, which leaves one or two per standard deviation of smoothing.
class Correlator {
 public:
  Correlator(const Front& front, std::size_t samples, double longest, double extra_smoothing)
      : smoothing_(std::max(extra_smoothing * front.smoothing, 0.7 * front.rise)),
        stride_(std::max<std::size_t>(1, static_cast<std::size_t>(smoothing_ / 1.5))),
        before_(points(pattern_before)),
        first_(static_cast<std::ptrdiff_t>(front.peak) -
               static_cast<std::ptrdiff_t>(before_ * stride_)),
        count_(static_cast<std::size_t>(
            std::clamp(static_cast<double>(samples) - static_cast<double>(first_) - 4 * smoothing_,
                       1.0, longest + 20 * smoothing_))) {}

  [[nodiscard]] std::size_t points(double deviations) const {
    return static_cast<std::size_t>(
        std::ceil(deviations * smoothing_ / static_cast<double>(stride_)));
  }
  [[nodiscard]] double smoothing() const { return smoothing_; }
  [[nodiscard]] double stride() const { return static_cast<double>(stride_); }

  [[nodiscard]] Signal slope_of(std::span<const Signal> modes, const Signal& direction) const {
    Signal sum((count_ + stride_ - 1) / stride_);
    for (std::size_t mode = 0; mode < modes.size(); ++mode) {
      const Signal slope = smoothed_slope(modes[mode], smoothing_, first_, count_);
      for (std::size_t k = 0; k < sum.size(); ++k) sum[k] += direction[mode] * slope[k * stride_];
    }
    Signal rest = sum;
    for (std::size_t k = 0; k < sum.size(); ++k)
      rest[k] -= median_near(sum, k, points(trend_reach), false);
    return rest;
  }

  /// Correlates `slope` with the first wave in `reference`.
  [[nodiscard]] Signal correlate(const Signal& slope, const Signal& reference) const {
    const std::size_t length = before_ + points(pattern_after) + 1;
    if (slope.size() < length) return {};
    const double energy =
        std::inner_product(&reference[0], &reference[0] + length, &reference[0], 0.0);
    Signal ratios(slope.size() - length + 1);
    for (std::size_t k = 0; k < ratios.size() && energy > 0; ++k) {
      ratios[k] =
          std::inner_product(&reference[0], &reference[0] + length, &slope[k], 0.0) / energy;
    }
    return ratios;
  }

  [[nodiscard]] double background(const Signal& ratios, std::size_t at) const {
    return std::max(least_background,
                    1.48 * median_near(ratios, at, points(background_reach), true));
  }

 private:
  double smoothing_;
  std::size_t stride_;
  std::size_t before_;
  std::ptrdiff_t first_;
  std::size_t count_;
};

// Interpolates a peak's position with a parabola. Nothing unless the magnitude peaks at `k`.
std::optional<double> vertex_at(const Signal& ratios, std::size_t k) {
  const double before = ratios[k - 1] - ratios[k];
  const double after = ratios[k + 1] - ratios[k];
  if (before * ratios[k] >= 0 || after * ratios[k] > 0) return std::nullopt;
  return static_cast<double>(k) + (before - after) / (2 * (before + after));
}

// The first peak above half of the largest, within the longest possible lag of the ground mode.
std::optional<double> ground_lag_in(const Signal& ratios, const Correlator& correlator,
                                    std::size_t reach) {
  double most = 0;
  reach = std::min(reach, std::max<std::size_t>(ratios.size(), 1) - 1);
  for (std::size_t k = 0; k < reach; ++k) most = std::max(most, std::abs(ratios[k]));
  for (std::size_t k = 1; k < reach && most > 0.05; ++k) {
    const std::optional<double> lag = vertex_at(ratios, k);
    if (lag && std::abs(ratios[k]) >
                   std::max(most / 2, 2 * least_signal_to_noise * correlator.background(ratios, k)))
      return lag;
  }
  return std::nullopt;
}

// In points: how much longer the first wave's slope lasts than an ideal step's slope.
double settling_of(const Signal& slope, const Correlator& correlator) {
  constexpr double settled = 0.05;
  constexpr double of_step = 2.5;  // Standard deviations until a step's slope falls to `settled`.
  const std::size_t peak = correlator.points(pattern_before);
  if (peak >= slope.size()) return 0;
  const double least =
      std::max(settled * std::abs(slope[peak]),
               5 * median_near(slope, peak, correlator.points(4 * background_reach), true));
  std::size_t last = peak;
  for (std::size_t k = peak; k < slope.size() && k <= last + correlator.points(pattern_before);
       ++k) {
    if (std::abs(slope[k]) > least) last = k;
  }
  return std::max(0.0, static_cast<double>(last - peak) -
                           of_step * correlator.smoothing() / correlator.stride());
}

// Drops the side lobes of larger waves, and marks the remaining waves that may be overshoot.
void drop_side_lobes(EchoTrain& train) {
  const std::vector<EchoTrain::Wave> all = train.waves;
  const auto is_near = [&train](const EchoTrain::Wave& wave, const EchoTrain::Wave& other) {
    return &wave != &other && std::abs(wave.lag - other.lag) < 4 * train.width;
  };
  std::erase_if(train.waves, [&](const EchoTrain::Wave& wave) {
    return std::ranges::any_of(all, [&](const EchoTrain::Wave& other) {
      return is_near(wave, other) && std::abs(wave.size) < 0.3 * std::abs(other.size);
    });
  });
  for (EchoTrain::Wave& wave : train.waves) {
    wave.is_trailing = std::ranges::any_of(train.waves, [&](const EchoTrain::Wave& other) {
      return is_near(wave, other) && other.lag < wave.lag &&
             std::abs(other.size) > 0.75 * std::abs(wave.size);
    });
  }
}

}  // namespace

EchoTrain find_echoes(WaveAnalysis& waves, Measurand measurand, std::optional<Measurand> other,
                      double longest, double extra_smoothing) {
  const Modes& modes = *waves.modes(measurand);
  const Front& front = *waves.front(measurand);
  const double interval = waves.terminal().interval().value();
  const Correlator correlator(front, modes.aerial[0].size(), longest / interval, extra_smoothing);
  const double point = correlator.stride() * interval;
  const Signal slope = correlator.slope_of(modes.aerial, front.direction);
  const Signal ratios = correlator.correlate(slope, slope);
  Signal other_ratios;
  if (other) {
    const Signal other_slope = correlator.slope_of(waves.modes(*other)->aerial, front.direction);
    other_ratios = correlator.correlate(other_slope, other_slope);
  }

  EchoTrain train{
      {}, static_cast<double>(ratios.size()) * point, 2 * correlator.smoothing() * interval};
  train.settling = settling_of(slope, correlator) * point;
  train.knows_directions = other.has_value();
  for (std::size_t k = correlator.points(pattern_before + pattern_after); k + 1 < ratios.size();
       ++k) {
    const std::optional<double> lag = vertex_at(ratios, k);
    if (!lag || std::abs(ratios[k]) < least_signal_to_noise * least_background) continue;
    const double signal_to_noise = std::abs(ratios[k]) / correlator.background(ratios, k);
    if (signal_to_noise < least_signal_to_noise) continue;
    const bool disagrees =
        other && other_ratios[k] * ratios[k] < 0 &&
        std::abs(other_ratios[k]) >
            std::max(2.5 * correlator.background(other_ratios, k), 0.1 * std::abs(ratios[k]));
    train.waves.push_back({*lag * point, ratios[k], signal_to_noise, disagrees});
  }
  drop_side_lobes(train);
  if (!modes.ground.empty()) {
    const Signal ground = correlator.correlate(correlator.slope_of({&modes.ground, 1}, {1}), slope);
    if (const auto lag =
            ground_lag_in(ground, correlator, static_cast<std::size_t>(longest / 6 / point)))
      train.ground_lag = *lag * point;
  }
  return train;
}

}  // namespace bewley
