#include "locators/methods/park.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "locators/signal/rank.hpp"
#include "locators/waves/clocks.hpp"
#include "locators/waves/sections.hpp"
#include "locators/waves/wave_speed.hpp"
#include "records/base/constants.hpp"
#include "records/input/units.hpp"

namespace bewley {
namespace {

/// With fewer samples in the line's travel time, one sample is more than an eighth of the line.
constexpr double samples_per_travel_time = 4;
/// The record must start with this many samples of healthy line, to measure the noise.
constexpr std::size_t quiet_samples = 8;
/// A surge exceeds this multiple of the median noise magnitude, or seven standard deviations.
constexpr double noise_factor = 10;
/// A surge also exceeds this fraction of the largest one. Filter ripple ahead of a front does not.
constexpr double least_surge = 0.08;

Complex vector_at(const Modes& modes, std::size_t k) {
  return {modes.aerial[0][k], modes.aerial[1][k]};
}

// The direction of the d axis at the first sample, and its rotation per sample.
struct Axis {
  Complex start{1};
  Complex step{1};
};

// The d axis follows the voltage. Without a power-frequency voltage, the axis is aligned with the
// largest change, at the time of that change.
Axis axis_of(WaveAnalysis& waves, const Modes& own, double angle_per_sample) {
  const Modes* const voltages = waves.modes(Measurand::voltage);
  const Modes& reference = voltages != nullptr && voltages->aerial.size() == 2 ? *voltages : own;
  const std::size_t count = own.aerial[0].size();
  const std::size_t span =
      std::clamp(static_cast<std::size_t>(0.05 / angle_per_sample), std::size_t{1}, count / 8);
  const bool runs_abc =
      (vector_at(reference, span) * std::conj(vector_at(reference, 0))).imag() >= 0;
  const double angle = runs_abc ? angle_per_sample : -angle_per_sample;
  std::size_t steepest = 1;
  const auto change = [&reference](std::size_t k) {
    return vector_at(reference, k) - vector_at(reference, k - 1);
  };
  for (std::size_t k = 2; k < count; ++k) {
    if (std::norm(change(k)) > std::norm(change(steepest))) steepest = k;
  }
  const bool is_live =
      &reference == voltages && std::abs(vector_at(reference, 0)) > std::abs(change(steepest)) / 8;
  return {
      std::polar(1.0, is_live ? std::arg(vector_at(reference, 0))
                              : std::arg(change(steepest)) - angle * static_cast<double>(steepest)),
      std::polar(1.0, angle)};
}

std::optional<double> first_surge(WaveAnalysis& waves, Measurand measurand, double frequency) {
  const Modes* const modes = waves.modes(measurand);
  if (modes == nullptr || modes->aerial.size() != 2) return std::nullopt;
  const double interval = waves.terminal().interval().value();
  auto [axis, rotation] = axis_of(waves, *modes, full_turn * frequency * interval);
  std::vector<double> squares(modes->aerial[0].size());
  double last = (vector_at(*modes, 0) * std::conj(axis)).real();
  for (std::size_t k = 1; k < squares.size(); ++k) {
    axis *= rotation;
    const double direct = (vector_at(*modes, k) * std::conj(axis)).real();
    squares[k] = std::pow(direct - std::exchange(last, direct), 2);
  }
  const auto first_above = [&squares](double square) {
    return std::ranges::find_if(squares, [square](double each) { return each > square; });
  };
  const double least = least_surge * least_surge * std::ranges::max(squares);
  std::vector<double> quiet(squares.begin(),
                            std::max(first_above(least), squares.begin() + quiet_samples));
  const double noise =
      std::max(value_of_rank(quiet, quiet.size() / 2), modes->least_noise * modes->least_noise);
  const auto surge = first_above(std::max(least, noise_factor * noise_factor * noise));
  const auto sample = static_cast<std::size_t>(surge - squares.begin());
  if (surge == squares.end() || sample < quiet_samples) return std::nullopt;
  const double time =
      waves.terminal().record().time[sample] + waves.terminal().signals(measurand)->skews[0];
  // A first wave along the q axis does not show on the d axis. The surge is then an echo.
  const Front* const front = waves.unusable_reason().empty() ? waves.front(measurand) : nullptr;
  if (front != nullptr &&
      time > waves.time_of(*front, measurand) + (3 + 3 * front->smoothing + front->rise) * interval)
    return std::nullopt;
  return time;
}

std::string unusable_reason_of(Terminal& terminal, double travel_time) {
  if (!terminal.record().phasors.empty()) return "the record holds only phasors";
  if (terminal.record().time.size() < 2 * quiet_samples) return "the record has too few samples";
  if (!terminal.interval()) return "the samples are not evenly spaced";
  if (*terminal.interval() * samples_per_travel_time <= travel_time) return "";
  return fmt::format("the record's rate is {}, and this line needs {:.1f} kHz",
                     format_quantity(1 / *terminal.interval(), Dimension::frequency),
                     samples_per_travel_time / travel_time / 1e3);
}

}  // namespace

Estimate locate_park(Observation& observation, std::optional<Measurand> only) {
  if (observation.remote() == nullptr)
    return not_applicable("there is no record from the other end");
  WaveAnalysis& near = observation.local().waves();
  WaveAnalysis& far = observation.remote()->waves();
  const LineData& line = observation.line();
  const WaveSpeed speed = WaveSpeed::of(line);
  for (WaveAnalysis* const end : {&near, &far}) {
    if (std::string reason = unusable_reason_of(
            end->terminal(), observation.has_checks() ? line.length / speed.value : HUGE_VAL);
        !reason.empty())
      return not_applicable(std::move(reason));
  }
  if (const auto refusal = observation.wave_refusal(true)) return *refusal;
  if (const Side& side = observation.side(); side.is_external())
    return {Status::external, side.reason};
  const CommonClock clock = common_clock(near.terminal(), far.terminal(), line);
  if (!clock.refusal.empty()) return unusable(clock.refusal);

  const double frequency = observation.analysis(observation.local()).frequency;
  Estimate estimate = unusable("no surge stands out at both ends");
  std::vector<double> places;
  for (const Measurand of : {Measurand::voltage, Measurand::current}) {
    if (of != only.value_or(of)) continue;
    const std::optional<double> first = first_surge(near, of, frequency);
    const std::optional<double> second = first_surge(far, of, frequency);
    if (!first || !second) continue;
    const double delay = *first - *second - clock.offset;
    estimate.details.push_back({park_features.at(static_cast<std::size_t>(of)), delay});
    places.push_back((line.length + speed.value * delay) / 2);
  }
  if (places.empty()) return estimate;

  // Each arrival is up to a sample late, or on a slow front a microsecond or two more.
  constexpr double front_delay = 2e-6;
  const double interval =
      std::max(near.terminal().interval().value(), far.terminal().interval().value());
  const double distance = (places.front() + places.back()) / 2;
  const double uncertainty = std::hypot(
      speed.value / 2 * std::hypot(interval, front_delay, clock.uncertainty),
      speed.relative_uncertainty * (distance - line.length / 2), places.front() - distance);
  estimate.guess = distance;
  const double inside = line.length / 2 - std::abs(distance - line.length / 2);
  if (inside < -uncertainty || std::abs(places.front() - distance) > line.length / 4) {
    estimate.reason =
        "the surges are not those of one fault on this line, or the clocks are not in step";
    return estimate;
  }
  estimate.uncertainty = uncertainty;
  if (inside < uncertainty) {
    estimate.status = Status::ambiguous;
    estimate.reason = "the fault is at that end or beyond it";
    estimate.candidates = {std::clamp(distance, 0.0, line.length)};
  } else {
    estimate.status = Status::located;
    estimate.reason = fmt::format("from the d axis, at {:.4f} c", speed.value / speed_of_light);
    estimate.distance = distance;
  }
  return place_on_sections(std::move(estimate), line);
}

}  // namespace bewley
