#include "locators/methods/tw_double.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "locators/waves/clocks.hpp"
#include "locators/waves/sections.hpp"
#include "locators/waves/wave_speed.hpp"
#include "records/base/constants.hpp"
#include "records/input/units.hpp"

namespace bewley {
namespace {

/// This limit is looser than Front::is_quiet_before(), because the two ends check each other.
constexpr double most_prior_disturbance = 0.5;

struct Arrivals {
  double local = 0;  ///< s, each on its own record's time axis.
  double remote = 0;
  double uncertainty = 0;  ///< s, of their difference.
  bool is_quiet_before = false;
  std::optional<bool> currents_agree;  ///< Both flow into the line, or both out of it.
  Measurand measurand = Measurand::current;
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
      std::nullopt,
      near_of};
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
                    10 * (best->uncertainty + 1e-6);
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

// Whether the waves' directions put the fault on the line. Nothing if they are not known.
std::optional<bool> is_on_line(WaveAnalysis& near, WaveAnalysis& far, const Arrivals& arrivals) {
  const std::optional<bool> first = near.is_from_line();
  const std::optional<bool> second = far.is_from_line();
  if (first && second) return *first && *second;
  return arrivals.currents_agree;
}

void judge_place(Observation& observation, const Arrivals& arrivals, const CommonClock& clock,
                 double distance, Estimate& estimate) {
  WaveAnalysis& near = observation.local().waves();
  WaveAnalysis& far = observation.remote()->waves();
  const double length = observation.line().length;
  const WaveSpeed speed = WaveSpeed::of(observation.line());
  const auto set = [&estimate](Status status, std::string reason) {
    estimate.status = status;
    estimate.reason = std::move(reason);
  };
  const double timing = std::hypot(arrivals.uncertainty, clock.uncertainty);
  const double uncertainty =
      std::hypot(speed.value / 2 * timing, speed.relative_uncertainty * (distance - length / 2),
                 speed.sag_uncertainty(distance, length));
  const bool is_at_end = std::abs(distance - length / 2) > length / 2 - 1.5 * uncertainty;
  const std::optional<bool> on_line = is_on_line(near, far, arrivals);
  if (on_line == false && is_at_end) {
    return set(Status::external,
               fmt::format("the wave came from behind the {} end and passed through the line",
                           distance < length / 2 ? "local" : "remote"));
  }
  if (near.is_from_line() == false && far.is_from_line() == false) {
    return set(Status::external,
               "the wave came from behind both ends, as from a parallel line, unless both ends' "
               "current transformers are reversed");
  }
  if (on_line == false) {
    (near.is_from_line() == false ? near : far)
        .terminal()
        .note("by the waves' polarity, the current transformers at one end are reversed");
  }
  estimate.uncertainty = uncertainty;
  if (is_at_end && !on_line) {
    estimate.candidates = {std::clamp(distance, 0.0, length)};
    return set(
        Status::ambiguous,
        "the wave took the whole line's travel time, so the fault is at that end or beyond it");
  }
  estimate.distance = std::clamp(distance, 0.0, length);
  return set(Status::located,
             fmt::format("from the {}, at {:.4f} c", measurand_name(arrivals.measurand),
                         speed.value / speed_of_light));
}

}  // namespace

Estimate locate_tw_double(Observation& observation, std::optional<Measurand> only) {
  if (observation.remote() == nullptr)
    return not_applicable("there is no record from the other end");
  WaveAnalysis& near = observation.local().waves();
  WaveAnalysis& far = observation.remote()->waves();
  if (const std::string reason = near.unusable_reason(); !reason.empty())
    return not_applicable(reason);
  if (const std::string reason = far.unusable_reason(); !reason.empty())
    return unusable("at the remote end, " + reason);
  if (const auto refusal = observation.wave_refusal(true)) return *refusal;
  const CommonClock clock = common_clock(near.terminal(), far.terminal(), observation.line());
  if (!clock.refusal.empty()) return unusable(clock.refusal);
  const double length = observation.line().length;
  const WaveSpeed speed = WaveSpeed::of(observation.line());
  const auto distance_by = [&](const Arrivals& of) {
    return (length + speed.value * (of.local - of.remote - clock.offset)) / 2;
  };
  const auto is_possible = [&](const Arrivals& of) {
    return std::abs(distance_by(of) - length / 2) <
           length / 2 * (1.01 + 2 * speed.relative_uncertainty) +
               speed.value * (of.uncertainty + clock.stated_error + 2e-6);
  };
  std::optional<Arrivals> arrivals = best_arrivals(near, far, only, 0, is_possible);
  if (!arrivals) {
    const auto has_wave = [&](WaveAnalysis& waves) {
      return best_arrivals(waves, waves, only, 0, is_possible).has_value();
    };
    if (has_wave(near) || has_wave(far)) return unusable("only one end shows a wave");
    if (only && (near.modes(*only) == nullptr || far.modes(*only) == nullptr))
      return not_applicable(fmt::format("a record has no {}", measurand_name(*only)));
    return near.no_wave_estimate();
  }
  if (!is_possible(*arrivals)) {  // A smaller wave may have come first at one end only.
    const std::optional<Arrivals> larger = best_arrivals(near, far, only, 0.4, is_possible);
    if (larger && is_possible(*larger)) arrivals = larger;
  }
  const double delay = arrivals->remote + clock.offset - arrivals->local;
  Estimate estimate;
  estimate.details = {{"ta_s", arrivals->local}, {"delay_s", delay}};
  if (!is_possible(*arrivals)) {
    estimate.reason =
        fmt::format("the clocks are not in step: the waves are {} apart, and cross the line in {}",
                    format_quantity(std::abs(delay), Dimension::time),
                    format_quantity(length / speed.value, Dimension::time));
  } else if (!arrivals->is_quiet_before) {
    estimate.reason = "a record is disturbed before its first wave, and may begin too late";
  } else {
    judge_place(observation, *arrivals, clock, distance_by(*arrivals), estimate);
  }
  return place_on_sections(std::move(estimate), observation.line());
}

}  // namespace bewley
