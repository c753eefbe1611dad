#include "locators/waves/arrivals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "locators/thresholds/thresholds.hpp"
#include "locators/waves/clocks.hpp"
#include "locators/waves/wave_speed.hpp"
#include "records/input/units.hpp"

namespace bewley {
namespace {

using Obstacle = TimedWave::Obstacle;

/// This limit is looser than Front::is_quiet_before(), because the two ends check each other.
/// They do not if the wave came from outside: it may be that of a second fault.
constexpr double most_prior_disturbance = 0.5;

struct Arrivals {
  double local = 0;  ///< s, each on its own record's time axis.
  double remote = 0;
  double uncertainty = 0;  ///< s, of their difference.
  bool is_quiet_before = false;
  bool is_surely_first = false;        ///< Each front is quiet before by its own, stricter limit.
  std::optional<bool> currents_agree;  ///< Both flow into the line, or both out of it.
  Measurand measurand = Measurand::current;
  std::array<std::vector<double>, 2> directions;  ///< Of the local and the remote Front.
};

// Both ends are smoothed alike, so that the smoothing's delay cancels.
std::optional<Arrivals> time_arrivals(WaveAnalysis& near, Measurand near_of, WaveAnalysis& far,
                                      Measurand far_of, double share) {
  if (near.front(near_of) == nullptr || far.front(far_of) == nullptr) return std::nullopt;
  const double near_step = near.terminal().interval().value();
  const double far_step = far.terminal().interval().value();
  const double smoothing =
      std::max(near.front(near_of)->smoothing * near_step, far.front(far_of)->smoothing * far_step);
  const auto front_of = [&](WaveAnalysis& waves, Measurand of, double step) {
    const Front& known = *waves.front(of);
    if (share == 0 && known.smoothing * step > 0.99 * smoothing) return std::optional(known);
    return share == 0 ? find_front(*waves.modes(of), step, smoothing / step)
                      : find_front(*waves.modes(of), step, smoothing / step, share);
  };
  const std::optional<Front> first = front_of(near, near_of, near_step);
  const std::optional<Front> second = front_of(far, far_of, far_step);
  if (!first || !second) return std::nullopt;
  Arrivals found{
      near.time_of(*first, near_of),
      far.time_of(*second, far_of),
      std::hypot(first->uncertainty() * near_step, second->uncertainty() * far_step,
                 (first->rise * near_step - second->rise * far_step) / 2),
      std::max(first->prior_disturbance, second->prior_disturbance) < most_prior_disturbance,
      first->is_quiet_before() && second->is_quiet_before(),
      std::nullopt,
      near_of,
      {first->direction, second->direction}};
  // Fronts of different shape mean different buses or sensors, and so different delays.
  found.uncertainty =
      std::hypot(found.uncertainty,
                 (near_of != far_of ? 1.5 : 2 * std::abs(first->tail - second->tail)) * smoothing);
  // A slower recorder has a slower filter, which delays a front by most of a sample.
  found.uncertainty = std::hypot(found.uncertainty, 1.2 * (near_step - far_step));
  return found;
}

// Chooses the pair of signals that times the wave best, with the same measurand at both ends if
// possible. Currents come first, because current transformers pass a front far better than voltage
// sensors do, and the record does not show that delay.
std::optional<Arrivals> best_arrivals(WaveAnalysis& near, WaveAnalysis& far,
                                      std::optional<Measurand> only, double share,
                                      const std::function<bool(const Arrivals&)>& is_possible) {
  constexpr std::array all{Measurand::current, Measurand::wave, Measurand::voltage};
  std::optional<Arrivals> best;
  for (const Measurand measurand : all) {
    const auto found = measurand == only.value_or(measurand)
                           ? time_arrivals(near, measurand, far, measurand, share)
                           : std::nullopt;
    if (!found) continue;
    const bool is_same_wave =
        best && std::abs(found->local - best->local) + std::abs(found->remote - best->remote) <
                    10 * (best->uncertainty + least_smoothing);
    if (!best || (is_possible(*found) && !is_possible(*best)) ||
        (is_same_wave && found->uncertainty < best->uncertainty / 2))
      best = found;
  }
  for (const Measurand near_of : all) {
    for (const Measurand far_of : all) {
      if (!best && !only) best = time_arrivals(near, near_of, far, far_of, share);
    }
  }
  const Front* const first = near.front(Measurand::current);
  const Front* const second = far.front(Measurand::current);
  if (best && first != nullptr && second != nullptr &&
      first->direction.size() == second->direction.size()) {
    const double cosine = std::inner_product(first->direction.begin(), first->direction.end(),
                                             second->direction.begin(), 0.0);
    if (std::abs(cosine) > 0.5) best->currents_agree = cosine > 0;
  }
  return best;
}

// A load is the same vector at both ends, with opposite signs. A smaller current may be charging.
std::optional<bool> load_passes(WaveAnalysis& near, WaveAnalysis& far, const LineData& line) {
  const std::optional<Complex> first = near.load_current(line);
  const std::optional<Complex> second = far.load_current(line);
  if (!first || !second) return std::nullopt;
  const double passing = std::abs(*first - *second);
  const double lost = std::abs(*first + *second);
  if (std::min(passing, lost) > std::max(passing, lost) / 2) return std::nullopt;
  return lost < passing;
}

TimedWave refused(Obstacle obstacle, std::string reason) { return {obstacle, std::move(reason)}; }

}  // namespace

TimedWave time_wave(WaveAnalysis& near, WaveAnalysis& far, const LineData& line,
                    std::optional<Measurand> only) {
  if (std::string reason = near.unusable_reason(); !reason.empty())
    return refused(Obstacle::no_recorder, std::move(reason));
  if (const std::string reason = far.unusable_reason(); !reason.empty())
    return refused(Obstacle::other, "at the remote end, " + reason);
  const CommonClock clock = common_clock(near.terminal(), far.terminal(), line);
  if (!clock.refusal.empty()) return refused(Obstacle::clocks, clock.refusal);
  const WaveSpeed speed = WaveSpeed::of(line);
  const double length = line.length;
  // A wrong length moves the answer by half its error. A wrong speed moves it from the middle.
  const auto place_by = [&](const Arrivals& of) {
    TimedWave wave{.measurand = of.measurand,
                   .arrival = of.local,
                   .delay = of.remote + clock.offset - of.local};
    // On an untransposed line, the two ends may see different modes first.
    const WaveSpeed to_local = WaveSpeed::of(line, of.directions[0]);
    const WaveSpeed to_remote = WaveSpeed::of(line, of.directions[1]);
    wave.distance =
        (length - to_remote.value * wave.delay) / (1 + to_remote.value / to_local.value);
    const double on_line = std::clamp(wave.distance, 0.0, length);
    const WaveSpeed& further = on_line > length / 2 ? to_local : to_remote;
    wave.uncertainty = std::hypot(speed.value / 2 * std::hypot(of.uncertainty, clock.uncertainty),
                                  std::hypot(further.relative_uncertainty * (on_line - length / 2),
                                             line.tolerances.length * length / 2),
                                  further.sag_uncertainty(on_line, length));
    wave.uncertainty = std::hypot(wave.uncertainty, to_local.mode_spread * on_line / 2,
                                  to_remote.mode_spread * (length - on_line) / 2);
    wave.speed = further.value;
    wave.is_at_end = std::abs(wave.distance - length / 2) > length / 2 - wave.uncertainty * 3 / 2;
    return wave;
  };
  const auto is_possible = [&](const Arrivals& of) {
    const TimedWave wave = place_by(of);
    return std::abs(wave.distance - length / 2) <
           length / 2 * fastest_credible_wave / speed_of_light + 2 * wave.uncertainty;
  };
  std::optional<Arrivals> arrivals = best_arrivals(near, far, only, 0, is_possible);
  if (!arrivals) {
    const auto has_wave = [&](WaveAnalysis& waves) {
      return best_arrivals(waves, waves, only, 0, [](const Arrivals&) { return true; }).has_value();
    };
    if (has_wave(near) || has_wave(far))
      return refused(Obstacle::other, "only one end shows a wave");
    if (only && (near.modes(*only) == nullptr || far.modes(*only) == nullptr))
      return refused(Obstacle::no_recorder,
                     fmt::format("a record has no {}", measurand_name(*only)));
    return refused(Obstacle::no_wave, near.no_wave_estimate().reason);
  }
  if (!is_possible(*arrivals)) {  // A smaller wave may have come first at one end only.
    const auto larger = best_arrivals(near, far, only, threshold::remainder, is_possible);
    if (larger && is_possible(*larger)) arrivals = larger;
  }
  TimedWave wave = place_by(*arrivals);
  wave.currents_agree = arrivals->currents_agree;
  wave.load_passes = load_passes(near, far, line);
  if (!is_possible(*arrivals)) {
    wave.obstacle = Obstacle::clocks;
    wave.refusal =
        fmt::format("the clocks are not in step: the waves are {} apart, and cross the line in {}",
                    format_quantity(std::abs(wave.delay), Dimension::time),
                    format_quantity(length / speed.value, Dimension::time));
  } else if (!(wave.is_at_end ? arrivals->is_surely_first : arrivals->is_quiet_before)) {
    wave.obstacle = Obstacle::other;
    wave.refusal = "a record is disturbed before its first wave, and may begin too late";
  }
  return wave;
}

bool are_from_one_end(WaveAnalysis& near, WaveAnalysis& far, const LineData& line) {
  if (!near.unusable_reason().empty() || !far.unusable_reason().empty()) return false;
  if (!is_same_station(near.terminal().record(), far.terminal().record()) &&
      (load_passes(near, far, line) != false || near.is_from_line() != far.is_from_line()))
    return false;
  const TimedWave wave = time_wave(near, far, line, {});
  return wave.refusal.empty() && std::abs(wave.distance - line.length / 2) < wave.uncertainty;
}

}  // namespace bewley
