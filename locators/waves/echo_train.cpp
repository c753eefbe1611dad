#include "locators/waves/echo_train.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

#include "locators/signal/rank.hpp"
#include "locators/thresholds/thresholds.hpp"

namespace bewley {
namespace {

using Signal = std::vector<double>;

constexpr double least_signal_to_noise = 4;
/// With two echoes this far above the noise, no other smoothing is tried.
constexpr double clear_signal_to_noise = 30;
/// A fraction of the first wave. Smaller peaks in a noise-free record are numerical artefacts.
constexpr double least_background = 0.003;
/// Echoes have slower fronts than the first wave, so they may show better with more smoothing.
constexpr double more_smoothing = 2.5;
/// In standard deviations of the smoothing: from one lobe to the next, the length of a wave with
/// all its lobes, and the reach of the background.
constexpr double lobe_length = 4;
constexpr double wave_length = 8;
constexpr double background_reach = 45;
/// A share of the signal's power that is added as white noise. It keeps the predictor from raising
/// the bands that hold no echo.
constexpr double whitening_floor = 0.02;

double median_near(const Signal& values, std::size_t at, std::size_t reach, bool of_sizes) {
  Signal near(&values[at - std::min(at, reach)],
              values.data() + std::min(values.size(), at + reach + 1));
  if (of_sizes)
    std::ranges::transform(near, near.begin(), [](double value) { return std::abs(value); });
  return value_of_rank(near, near.size() / 2);
}

// The slopes from just before the first wave on, with one or two points per standard deviation.
class Slopes {
 public:
  Slopes(WaveAnalysis& waves, Measurand measurand, double longest, double extra_smoothing);

  [[nodiscard]] std::size_t points(double deviations) const {
    return static_cast<std::size_t>(
        std::ceil(deviations * smoothing_ / static_cast<double>(stride_)));
  }
  /// The point of the first wave's peak.
  [[nodiscard]] std::size_t origin() const { return points(lobe_length); }
  [[nodiscard]] double smoothing() const { return smoothing_; }
  [[nodiscard]] double stride() const { return static_cast<double>(stride_); }
  [[nodiscard]] const std::vector<bool>& clipped() const { return clipped_; }

  /// The slope along `direction`, less that of power frequency.
  [[nodiscard]] Signal of(std::span<const Signal> modes, const Signal& direction) const;
  /// Subtracts from each point what the earlier points predict.
  void whiten(Signal& slope) const;
  /// Divides by the first wave's peak. Returns that peak's position.
  double normalise(Signal& slope) const;
  [[nodiscard]] double background(const Signal& ratios, std::size_t at) const {
    constexpr double rms_per_median = 1.48;
    return std::max(least_background,
                    rms_per_median * median_near(ratios, at, points(background_reach), true));
  }

 private:
  double smoothing_;
  std::size_t stride_;
  std::ptrdiff_t first_;
  std::size_t count_;
  std::vector<bool> clipped_;
};

Slopes::Slopes(WaveAnalysis& waves, Measurand measurand, double longest, double extra_smoothing) {
  const Front& front = *waves.front(measurand);
  smoothing_ = std::max(extra_smoothing * front.smoothing, front.rise * 2 / 3);
  stride_ = std::max<std::size_t>(1, static_cast<std::size_t>(smoothing_ * 2 / 3));
  first_ =
      static_cast<std::ptrdiff_t>(front.peak) - static_cast<std::ptrdiff_t>(origin() * stride_);
  const double left = static_cast<double>(std::ssize(waves.modes(measurand)->aerial[0]) - first_);
  count_ = static_cast<std::size_t>(
      std::clamp(left - lobe_length * smoothing_, 1.0, longest + 2 * wave_length * smoothing_));
  clipped_.resize((count_ + stride_ - 1) / stride_);
  for (const std::vector<bool>& marks : waves.terminal().signals(measurand)->clipped) {
    for (std::size_t k = 0; k < count_ && !marks.empty(); ++k) {
      const std::ptrdiff_t sample = first_ + static_cast<std::ptrdiff_t>(k + waves.first_sample());
      if (sample >= 0 && marks.at(static_cast<std::size_t>(sample))) clipped_[k / stride_] = true;
    }
  }
}

Signal Slopes::of(std::span<const Signal> modes, const Signal& direction) const {
  Signal sum(clipped_.size());
  for (std::size_t mode = 0; mode < modes.size(); ++mode) {
    const Signal slope = smoothed_slope(modes[mode], smoothing_, first_, count_);
    for (std::size_t k = 0; k < sum.size(); ++k) sum[k] += direction[mode] * slope[k * stride_];
  }
  Signal rest = sum;
  for (std::size_t k = 0; k < sum.size(); ++k)
    rest[k] -= median_near(sum, k, points(2 * wave_length), false);
  return rest;
}

// The predictor uses points that are 1.5 standard deviations apart. Nearer ones would predict the
// smoothing itself.
void Slopes::whiten(Signal& slope) const {
  constexpr int order = 12;
  using Row = Eigen::Matrix<double, order, 1>;
  const auto gap =
      static_cast<std::size_t>(std::max(1L, std::lround(smoothing_ * 3 / 2 / stride())));
  const auto row_at = [&](std::size_t k) {
    Row row = Row::Zero();
    for (std::size_t n = 1; n <= order && n * gap <= k; ++n)
      row[static_cast<Eigen::Index>(n - 1)] = slope[k - n * gap];
    return row;
  };
  Eigen::Matrix<double, order, order> products = Eigen::Matrix<double, order, order>::Zero();
  Row targets = Row::Zero();
  std::size_t usable_from = origin() + points(lobe_length);
  for (std::size_t k = 0; k < slope.size(); ++k) {
    if (clipped_[k]) usable_from = std::max(usable_from, k + order * gap);
    if (k <= usable_from) continue;
    const Row row = row_at(k);
    products.noalias() += row * row.transpose();
    targets += slope[k] * row;
  }
  products.diagonal().array() += whitening_floor * products.trace() / order;
  const Row weights = products.ldlt().solve(targets);
  for (std::size_t k = slope.size(); k-- > 0;) slope[k] -= weights.dot(row_at(k));
}

// Interpolates a peak's position with a parabola. Nothing unless the magnitude peaks at `k`.
std::optional<double> vertex_at(const Signal& ratios, std::size_t k) {
  const double before = ratios[k - 1] - ratios[k];
  const double after = ratios[k + 1] - ratios[k];
  if (before * ratios[k] >= 0 || after * ratios[k] > 0) return std::nullopt;
  return static_cast<double>(k) + (before - after) / (2 * (before + after));
}

double Slopes::normalise(Signal& slope) const {
  if (slope.size() <= 2 * origin()) return static_cast<double>(origin());
  const auto peak = std::max_element(
      slope.begin() + 1, slope.begin() + static_cast<std::ptrdiff_t>(origin() + points(1) + 1),
      [sign = slope[origin() - 1] + slope[origin()]](double one, double other) {
        return sign * one < sign * other;
      });
  const double size = *peak;
  for (double& value : slope) value = size == 0 ? 0 : value / size;
  const auto at = static_cast<std::size_t>(peak - slope.begin());
  return vertex_at(slope, at).value_or(static_cast<double>(at));
}

// The first peak above half of the largest, within the longest possible lag of the ground mode.
std::optional<double> ground_peak_in(const Signal& ratios, const Slopes& slopes, std::size_t end) {
  double most = 0;
  end = std::min(end, ratios.size() - 1);
  for (std::size_t k = 0; k < end; ++k) most = std::max(most, std::abs(ratios[k]));
  for (std::size_t k = slopes.origin() + 1; k < end && most > 1 - threshold::confidence; ++k) {
    const std::optional<double> peak = vertex_at(ratios, k);
    if (peak && std::abs(ratios[k]) >
                    std::max(most / 2, 2 * least_signal_to_noise * slopes.background(ratios, k)))
      return peak;
  }
  return std::nullopt;
}

// The lobe before the peak at `k`, if it is large enough to be the start of the same wave.
std::size_t first_lobe(const Signal& ratios, std::size_t k, const Slopes& slopes,
                       double background) {
  std::size_t first = k;
  const double least =
      std::max(threshold::remainder / 2 * std::abs(ratios[k]), more_smoothing * background);
  for (std::size_t n = k - 1;
       n > 0 && n + slopes.points(lobe_length) >= first && n + slopes.points(wave_length) > k;
       --n) {
    if (std::abs(ratios[n]) > least && vertex_at(ratios, n)) first = n;
  }
  return first;
}

// A wave's foot comes before its peak, so clipping hides the peaks that come a little later.
void hide_clipped_stretches(EchoTrain& train, const Slopes& slopes, std::size_t count,
                            double origin, double point) {
  for (std::size_t k = 0; k < count; ++k) {
    if (!slopes.clipped()[k]) continue;
    const double from = (static_cast<double>(k) - origin) * point + train.width;
    if (train.hidden.empty() || train.hidden.back()[1] < from) train.hidden.push_back({from, from});
    train.hidden.back()[1] = from + 2 * train.width;
  }
}

struct Search {
  WaveAnalysis* waves;
  Measurand measurand;
  std::optional<Measurand> other;
  double round_trip;

  [[nodiscard]] EchoTrain run(double extra_smoothing, bool is_whitened) const;
};

EchoTrain Search::run(double extra_smoothing, bool is_whitened) const {
  const Modes& modes = *waves->modes(measurand);
  const Signal& direction = waves->front(measurand)->direction;
  const double interval = waves->terminal().interval().value();
  const Slopes slopes(*waves, measurand, 2 * round_trip / interval * (1 + threshold::margin),
                      extra_smoothing);
  const double point = slopes.stride() * interval;
  Signal ratios = slopes.of(modes.aerial, direction);
  const double height = ratios.size() > slopes.origin() ? ratios[slopes.origin()] : 1;
  // A large wave in other phases, or one that is larger than the first, is that of another fault.
  if (direction.size() == 2 && !waves->terminal().signals(measurand)->is_clipped) {
    const Signal across = slopes.of(modes.aerial, {-direction[1], direction[0]});
    std::size_t end = slopes.origin() + slopes.points(background_reach);
    while (end < ratios.size() && std::hypot(ratios[end] / 2, 2 * across[end]) < std::abs(height))
      ++end;
    if (end < ratios.size()) ratios.resize(end - slopes.points(lobe_length));
  }
  Signal others = other ? slopes.of(waves->modes(*other)->aerial, direction) : Signal{};
  if (is_whitened) slopes.whiten(ratios);
  const double origin = slopes.normalise(ratios);
  slopes.normalise(others);
  EchoTrain train{
      {}, (static_cast<double>(ratios.size()) - origin) * point, 2 * slopes.smoothing() * interval};
  train.knows_directions = other.has_value();
  train.rings = is_whitened;
  // In a record that rings, a weaker peak soon after a wave is still a part of that wave.
  train.shadow = is_whitened ? 2 * front_window : wave_length / 2 * train.width;
  train.early_background =
      slopes.background(ratios, std::min(ratios.size() - 1, slopes.points(background_reach / 2)));
  train.background = slopes.background(
      ratios, std::min(ratios.size() / 2, static_cast<std::size_t>(round_trip / 2 / point)));
  hide_clipped_stretches(train, slopes, ratios.size(), origin, point);
  const std::size_t length = slopes.points(wave_length);
  std::size_t previous = slopes.origin();
  for (std::size_t k = slopes.origin() + length; k + 1 < ratios.size(); ++k) {
    const double size = std::abs(ratios[k]);
    if (size < least_signal_to_noise * least_background || !vertex_at(ratios, k)) continue;
    // A wave's strongest lobe is the largest near it. The other peaks are its lobes and ringing.
    const auto [least, most] = std::minmax_element(
        &ratios[k - length], &ratios[std::min(k + slopes.points(lobe_length), ratios.size() - 1)]);
    const double background = slopes.background(ratios, k);
    if (size < std::max(-*least, *most) || size < least_signal_to_noise * background) continue;
    const std::size_t first = first_lobe(ratios, k, slopes, background);
    const double lag = (vertex_at(ratios, first).value() - origin) * point;
    if (first < previous + slopes.points(lobe_length) || !train.shows(lag)) continue;
    if (size < std::abs(ratios[previous]) &&
        static_cast<double>(k - previous) * point < train.shadow)
      continue;
    const auto disagrees = [&](std::size_t at) {
      return others[at] * ratios[at] < 0 &&
             std::abs(others[at]) > std::max(more_smoothing * slopes.background(others, at),
                                             threshold::most_unbalance * std::abs(ratios[at]));
    };
    train.waves.push_back({lag, std::copysign(size, ratios[first]), size / background,
                           other && disagrees(first) && disagrees(k)});
    previous = k;
  }
  if (!modes.ground.empty()) {
    const Signal ground = slopes.of({&modes.ground, 1}, {1 / height});
    const auto end = slopes.origin() +
                     static_cast<std::size_t>(round_trip * (highest_speed_ratio - 1) / 2 / point);
    if (const auto peak = ground_peak_in(ground, slopes, end))
      train.ground_lag = (*peak - origin) * point;
  }
  return train;
}

// The waves from behind say nothing about the fault, however clear they are.
double clarity_of(const EchoTrain& train) {
  std::vector<double> all{0, 0};
  for (const EchoTrain::Wave& wave : train.waves) {
    if (!wave.is_from_behind) all.push_back(wave.signal_to_noise);
  }
  std::ranges::sort(all, std::greater{});
  return (all[0] + all[1]) / 2;
}

}  // namespace

bool EchoTrain::shows(double lag) const {
  return lag >= wave_length / 2 * width && lag + width < span &&
         std::ranges::none_of(hidden, [lag](const std::array<double, 2>& stretch) {
           return lag > stretch[0] && lag < stretch[1];
         });
}

EchoTrain find_echoes(WaveAnalysis& waves, Measurand measurand, std::optional<Measurand> other,
                      double round_trip) {
  const Search search{&waves, measurand, other, round_trip};
  EchoTrain best = search.run(1, false);
  for (const double extra_smoothing : {1.0, more_smoothing}) {
    if (clarity_of(best) > clear_signal_to_noise ||
        round_trip < extra_smoothing * 2 * wave_length * best.width)
      break;
    EchoTrain train = search.run(extra_smoothing, true);
    if (clarity_of(train) > clarity_of(best)) best = std::move(train);
  }
  return best;
}

}  // namespace bewley
