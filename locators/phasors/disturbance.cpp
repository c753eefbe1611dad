#include "locators/phasors/disturbance.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "locators/signal/rank.hpp"

namespace bewley {
namespace {

// The voltages if they are live, or else the currents, which are noisier and more often zero.
struct ReferencePhasors {
  ThreePhase phasors;
  double fit_error;
};

ReferencePhasors reference_of(const PhasorFit& fit) {
  if (size_of(fit.state.voltage) > fit.voltage_fit_error)
    return {fit.state.voltage, fit.voltage_fit_error};
  return {fit.state.current, fit.current_fit_error};
}

constexpr double least_disturbance = 0.08;

double peak_of(const Oscillogram& signals, std::size_t first_channel) {
  double peak = 0;
  for (std::size_t channel = first_channel; channel < first_channel + 3; ++channel) {
    for (const double value : signals.channels().at(channel))
      peak = std::max(peak, std::abs(value));
  }
  return peak;
}

// At each sample, the largest difference of three channels from their values one cycle earlier. In
// the first cycle, a sinusoid through two samples an eighth of a cycle apart is the reference.
std::vector<double> cycle_differences(const Oscillogram& signals, std::size_t first_channel,
                                      double period) {
  const std::vector<double>& time = signals.time();
  std::vector<double> all(time.size());
  for (std::size_t channel = first_channel; channel < first_channel + 3; ++channel) {
    for (std::size_t k = 0; k < time.size(); ++k) {
      const double since = time[k] - time[0];
      if (since < period / 4) continue;
      const double expected =
          since >= period ? signals.at(channel, time[k] - period)
                          : std::numbers::sqrt2 * signals.at(channel, time[k] - period / 8) -
                                signals.at(channel, time[k] - period / 4);
      all[k] = std::max(all[k], std::abs(signals.channels().at(channel)[k] - expected));
    }
  }
  return all;
}

// The cycle differences of the voltages or the currents, from the time `from` on. They are averaged
// over an eighth of a cycle, so that a short spike does not count.
class CycleDifferences {
 public:
  CycleDifferences(const Oscillogram& signals, std::size_t first_channel, double period,
                   double from)
      : time_(&signals.time()), period_(period) {
    if (signals.channels().at(first_channel).empty()) return;
    const std::vector<double> raw = cycle_differences(signals, first_channel, period);
    first_ = index_at(std::max(from, time_->front() + period / 4));
    for (std::size_t k = first_; k < raw.size(); ++k) {
      const std::size_t start = index_at((*time_)[k] - period / 8);
      sizes_.push_back(std::accumulate(&raw[start], &raw[k] + 1, 0.0) /
                       static_cast<double>(k + 1 - start));
    }
    if (sizes_.empty()) return;
    most_ = std::ranges::max(sizes_);
    least_ = least_disturbance * peak_of(signals, first_channel);
    std::vector<double> sorted = sizes_;
    noise_ = value_of_rank(sorted, sorted.size() / 10);
  }

  /// True if they exceed the noise and the effect of off-nominal frequency (6 % for 0.5 Hz).
  [[nodiscard]] bool are_large() const {
    const bool knows_noise = time_->back() - time_->front() > 2 * period_;
    return most_ > least_ && (most_ > 7 * noise_ || !knows_noise);
  }

  [[nodiscard]] std::optional<double> inception() const {
    if (!are_large()) return std::nullopt;
    const double threshold = std::max({0.15 * most_, least_ / 2, std::min(5 * noise_, most_ / 2)});
    const auto is_above = [threshold](double size) { return size > threshold; };
    const auto first_quiet = std::ranges::find_if_not(sizes_, is_above);
    auto k = static_cast<std::size_t>(std::find_if(first_quiet, sizes_.end(), is_above) -
                                      sizes_.begin());
    if (k == sizes_.size() ||
        (first_quiet != sizes_.begin() && time_at(0) < time_->front() + period_ / 2))
      return std::nullopt;
    std::vector<double> quiet(first_quiet, sizes_.begin() + static_cast<std::ptrdiff_t>(k));
    const double level = value_of_rank(quiet, quiet.size() / 4);
    if (most_ < 7 * level) return std::nullopt;
    // Go back to where the difference rose from the noise. It may cross zero on the way.
    const double floor = std::max(2.5 * level, 0.003 * most_);
    const double found = time_at(k);
    for (std::size_t n = k;
         n > 0 && time_at(k) - time_at(n) < period_ / 10 && found - time_at(n) < period_ / 2; --n) {
      if (sizes_[n] > floor) k = n;
    }
    return time_at(k - 1);
  }

 private:
  [[nodiscard]] std::size_t index_at(double time) const {
    return static_cast<std::size_t>(std::ranges::lower_bound(*time_, time) - time_->begin());
  }
  [[nodiscard]] double time_at(std::size_t k) const { return (*time_)[first_ + k]; }

  const std::vector<double>* time_;
  double period_;
  std::size_t first_ = 0;
  std::vector<double> sizes_;
  double most_ = 0;
  double least_ = 0;
  double noise_ = 0;
};

}  // namespace

double find_nominal_frequency(const Oscillogram& signals, double expected) {
  const double start = signals.time()[0];
  const auto fit_error = [&](double frequency) {
    const ReferencePhasors reference =
        reference_of(signals.fit(start, start + 0.02, frequency, false));
    return reference.fit_error / size_of(reference.phasors);
  };
  for (const double other : {50.0, 60.0}) {
    if (std::abs(other - expected) > 2 && fit_error(other) < fit_error(expected) / 3) return other;
  }
  return expected;
}

double measure_frequency(const Oscillogram& signals, double end, double nominal) {
  const double cycles = std::min(8.0, (end - signals.time()[0]) * nominal);
  if (cycles < 2) return nominal;
  const double half = cycles / nominal / 2;
  const ReferencePhasors first =
      reference_of(signals.fit(end - 2 * half, end - half, nominal, false));
  const ReferencePhasors second = reference_of(signals.fit(end - half, end, nominal, false));
  const double drift = std::arg(dot(second.phasors, first.phasors));
  const double uncertainty = 0.3 * first.fit_error / size_of(first.phasors);
  const bool is_clear = std::abs(drift) > uncertainty && uncertainty < 0.05;
  return is_clear ? nominal + drift / (2 * std::numbers::pi * half) : nominal;
}

bool is_steady(const Oscillogram& signals, double frequency) {
  const double start = signals.time()[0];
  return !CycleDifferences(signals, 0, 1 / frequency, start).are_large() &&
         !CycleDifferences(signals, 3, 1 / frequency, start).are_large();
}

std::optional<double> find_inception(const Oscillogram& signals, double frequency, double from) {
  const auto of_voltages = CycleDifferences(signals, 0, 1 / frequency, from).inception();
  const auto of_currents = CycleDifferences(signals, 3, 1 / frequency, from).inception();
  if (!of_voltages || !of_currents) return of_currents ? of_currents : of_voltages;
  return std::min(*of_voltages, *of_currents);
}

// A fully offset current stays near zero for a sixth of a cycle; an interrupted one stays longer.
std::optional<double> find_clearing(const Oscillogram& signals, double inception,
                                    double frequency) {
  const std::vector<double>& time = signals.time();
  const auto first =
      static_cast<std::size_t>(std::ranges::upper_bound(time, inception) - time.begin());
  const auto cycle_end = static_cast<std::size_t>(
      std::ranges::upper_bound(time, inception + 1.5 / frequency) - time.begin());
  std::array<double, 3> peaks{};
  for (std::size_t phase = 0; phase < 3 && !signals.channels()[3].empty(); ++phase) {
    for (std::size_t k = first; k < cycle_end; ++k)
      peaks.at(phase) = std::max(peaks.at(phase), std::abs(signals.channels().at(3 + phase)[k]));
  }
  std::optional<double> clearing;
  for (std::size_t phase = 0; phase < 3; ++phase) {
    if (peaks.at(phase) <= 0.4 * std::ranges::max(peaks)) continue;
    const std::vector<double>& current = signals.channels().at(3 + phase);
    std::size_t last_flow = first;
    bool has_flowed = false;
    for (std::size_t k = first; k < time.size(); ++k) {
      has_flowed = has_flowed || std::abs(current[k]) > peaks.at(phase) / 2;
      if (!has_flowed || std::abs(current[k]) > 0.08 * peaks.at(phase)) last_flow = k;
      if ((time[k] - time[last_flow]) * frequency < 0.55) continue;
      clearing = std::min(time[last_flow], clearing.value_or(time[last_flow]));
      break;
    }
  }
  return clearing;
}

double find_steady_end(const Oscillogram& signals, double inception, double end, double frequency) {
  const double period = 1 / frequency;
  const auto phasors_until = [&](double to) {
    const PointState state = signals.fit(to - period, to, frequency, true).state;
    return signals.channels()[3].empty() ? state.voltage : state.current;
  };
  const double first_end = inception + 1.5 * period;
  if (end <= first_end) return end;
  const ThreePhase first = phasors_until(first_end);
  for (int quarter = 1; first_end + quarter * period / 4 <= end; ++quarter) {
    const double to = first_end + quarter * period / 4;
    // A change of 25 % shows only when about a third of the window lies after the change.
    if (size_of(phasors_until(to) - first) > 0.25 * size_of(first))
      return std::max(first_end, to - period / 2);
  }
  return end;
}

}  // namespace bewley
