#include "locators/methods/faulted_half.hpp"

#include <algorithm>
#include <cmath>

#include "records/base/constants.hpp"

namespace bewley {
namespace {

struct Interval {
  double low = 0;
  double high = 0;

  [[nodiscard]] double distance_to(double value) const {
    return std::max({low - value, value - high, 0.0});
  }
};

std::optional<Reflector> by_repeat(const EchoEvidence& evidence) {
  const double lag = evidence.second.lag;
  const double other_lag = evidence.round_trip - lag;
  if (2 * lag + evidence.tolerance > evidence.aerial.last_lag()) return std::nullopt;
  const auto meets_repeat = [&](double at) {
    return std::abs(at - 2 * lag) < evidence.filter.resolution();
  };
  // Two other waves may hide the repeat. One has been reflected at both ends, and arrives after one
  // round trip. The other is a slower ground-mode wave, which the fault partly converts to aerial.
  if (meets_repeat(evidence.round_trip)) return std::nullopt;
  if (evidence.ground_lag && evidence.speed_ratio &&
      (meets_repeat(lag * *evidence.speed_ratio) ||
       meets_repeat(other_lag * *evidence.speed_ratio))) {
    return std::nullopt;
  }

  // A fault reflects the two aerial modes differently, which puts the repeat between a^2 and |a|.
  // Dispersion may also halve the repeat.
  const double size = std::min(evidence.second.size, 1.0);
  // The other end's echo has a size of up to 1 - |a| and either sign, and may overlap the repeat.
  const double apart = std::max(0.0, std::abs(other_lag - 2 * lag) - evidence.tolerance);
  const double leakage =
      (1 - size) * std::min(1.0, 1.3 * evidence.filter.side_lobe(static_cast<std::size_t>(apart)));
  const Interval of_fault{size * size / 2 - leakage, size + leakage};
  const Interval of_far_bus{-size * (1 - size) - leakage, leakage};
  // The bus shifts the repeat's phase twice as much as the second wave's phase.
  const auto sample = static_cast<std::size_t>(std::lround(lag));
  const double repeat =
      (evidence.aerial.at(2 * sample) * std::polar(1.0, -2 * std::arg(evidence.aerial.at(sample))))
          .real();
  const double preference = of_far_bus.distance_to(repeat) - of_fault.distance_to(repeat);
  // Other ringing in the record, as a fraction of the second wave.
  constexpr double background = 0.03;
  if (std::abs(preference) < 3 * evidence.filter.noise() + background * size) return std::nullopt;
  return preference > 0 ? Reflector::fault : Reflector::far_bus;
}

std::optional<Reflector> by_ground_mode(const EchoEvidence& evidence) {
  if (!evidence.ground_lag || !evidence.speed_ratio) return std::nullopt;
  const double lag = *evidence.ground_lag;
  const double share = (*evidence.speed_ratio - 1) / 2;
  const double if_fault = share * evidence.second.lag;
  const double if_far_bus = share * (evidence.round_trip - evidence.second.lag);
  constexpr double speed_error = 0.03;
  const double tolerance = evidence.tolerance + speed_error * lag;
  const auto [nearer, farther] = std::minmax(if_fault, if_far_bus);
  const bool fits_nearer = std::abs(lag - nearer) < tolerance;
  // If waves overlap, the peak may be later than the arrival, so a long lag is no evidence.
  const bool is_beyond_nearer =
      lag > nearer + evidence.filter.resolution() && lag < farther && overlap_error(evidence) == 0;
  const bool fits_farther = std::abs(lag - farther) < tolerance || is_beyond_nearer;
  if (fits_nearer == fits_farther) return std::nullopt;
  return fits_nearer == (if_fault < if_far_bus) ? Reflector::fault : Reflector::far_bus;
}

}  // namespace

std::optional<double> speed_ratio_of(const LineData& line, double speed) {
  const std::optional<double> ground_speed = line.zero.wave_speed();
  if (!ground_speed || *ground_speed >= speed) return std::nullopt;
  return speed / *ground_speed;
}

std::optional<double> find_ground_lag(const Modes& modes, const EchoFilter& filter,
                                      double round_trip, std::optional<double> speed_ratio) {
  if (modes.ground.empty()) return std::nullopt;
  const double longest =
      (speed_ratio.value_or(highest_speed_ratio) - 1) * round_trip / 2 + filter.resolution();
  const auto wave = filter.ground_profile(modes, longest).earliest(-1, longest, 0.5);
  return wave ? std::optional(wave->lag) : std::nullopt;
}

double overlap_error(const EchoEvidence& evidence) {
  const auto& [lag, size] = evidence.second;
  const double resolution = evidence.filter.resolution();
  if (lag < 2 * resolution + 1) return 2 * resolution + 1;
  const double clear = size / 4 + 4 * evidence.filter.noise();
  const auto height = [&evidence](std::size_t k) {
    return std::sqrt(std::norm(evidence.aerial.at(k)));
  };
  const auto top = static_cast<std::size_t>(lag);
  auto foot = static_cast<std::size_t>(resolution);  // The half-width of either peak.
  while (foot < top && height(foot) > clear && height(foot + 1) < height(foot)) ++foot;
  if (top < 2 * foot) return lag;
  for (std::size_t k = foot; k + foot <= top; ++k) {
    if (height(k) > clear + evidence.filter.side_lobe(k))
      return static_cast<double>(top - k + foot);
  }
  // The peak may be the echo's ground-mode counterpart, which can be the larger of the two.
  const double ground_delay = lag - lag / evidence.speed_ratio.value_or(highest_speed_ratio);
  return evidence.ground_lag && ground_delay < resolution + 1 ? ground_delay : 0;
}

Verdict judge_reflector(const EchoEvidence& evidence) {
  const std::optional<Reflector> repeat = by_repeat(evidence);
  const std::optional<Reflector> ground = by_ground_mode(evidence);
  if (repeat && ground && repeat != ground) {
    return {std::nullopt, "its repeat and the ground mode's lag disagree"};
  }
  if (repeat && ground) return {repeat, "by its repeat and the ground mode's lag"};
  if (repeat && overlap_error(evidence) > 0)
    return {std::nullopt, "its repeat is lost among others"};
  if (repeat) return {repeat, "by its repeat"};
  if (ground) return {ground, "by the ground mode's lag"};
  return {std::nullopt, "neither its repeat nor the ground mode tells"};
}

}  // namespace bewley
