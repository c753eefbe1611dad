#include "locators/methods/two_ended.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "locators/phasors/both_ends.hpp"

namespace bewley {
namespace {

struct Solution {
  double distance = 0;
  double mismatch = 0;  ///< m: the part of the voltage difference that no distance removes.
  Complex rotation;
};

// The Gauss-Newton method. The derivative of the voltage difference by x is the series impedance
// times the sum of the two currents. That sum is the fault current, which hardly depends on x.
std::optional<Solution> solve(const PhasorInputs& inputs) {
  const auto& [line, local, remote] = inputs;
  Solution found{line.length / 2};
  for (int iteration = 0; iteration < 100; ++iteration) {
    found.rotation = clock_rotation(inputs, found.distance);
    const PointState near = line.propagate(local.change(), found.distance);
    const PointState far = line.propagate_back(remote.change(), found.distance);
    const ThreePhase difference = (near.voltage - found.rotation * far.voltage).aerial();
    const ThreePhase drop =
        line.series_at(found.distance) * (near.current + found.rotation * far.current).aerial();
    const double step = dot(difference, drop).real() / dot(drop, drop).real();
    if (!(std::abs(found.distance + step) < 3 * line.length)) return std::nullopt;
    // Near a joint, full steps may oscillate.
    constexpr int undamped_iterations = 8;
    found.distance += iteration < undamped_iterations || line.sections.empty() ? step : step / 3;
    found.mismatch = size_of(difference - step * drop) / size_of(drop);
    if (std::abs(step) < 1e-7 * line.length) return found;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Estimate> two_ended_refusal(Observation& observation) {
  if (auto refusal = observation.phasor_refusal(true)) return refusal;
  if (const Side& side = observation.side(); side.is_external())
    return Estimate{Status::external, side.reason};
  if (observation.analysis(observation.local()).is_clipped ||
      observation.analysis(*observation.remote()).is_clipped)
    return unusable("a channel is clipped during the fault");
  return std::nullopt;
}

Estimate locate_two_ended(Observation& observation) {
  if (const auto refusal = two_ended_refusal(observation)) return *refusal;
  const std::vector<PhasorInputs> windows = observation.phasor_windows(true);
  const auto& [line, local, remote] = windows[0];
  const FaultAnalysis& near = observation.analysis(observation.local());
  const FaultAnalysis& far = observation.analysis(*observation.remote());
  if (near.was_dead || far.was_dead)
    return unusable("the line was dead before the fault, so its ends' clocks cannot be matched");
  const std::optional<Solution> solution = solve(windows[0]);
  if (!solution)
    return unusable("the two ends' voltages meet nowhere; the records may be of different events");

  const auto [distance, mismatch, rotation] = *solution;
  const auto method = [](const PhasorInputs& inputs) {
    const std::optional<Solution> varied = solve(inputs);
    return varied ? std::optional(varied->distance) : std::nullopt;
  };
  // The error that causes the mismatch also shifts the distance, by an unknown amount.
  const double uncertainty =
      std::hypot(phasor_uncertainty(method, distance, windows), 2 * mismatch);
  if (distance < -uncertainty || distance > line.length + uncertainty) {
    return doubted(distance, fmt::format("current is lost on the line, but the voltages meet at "
                                         "{:.1f} km; check the ratios and the line's data",
                                         distance / 1e3));
  }
  if (uncertainty > line.length)
    return doubted(distance, "the line loses too little current to give a distance");
  const ThreePhase current =
      line.propagate(local.change(), distance).current - local.mimic +
      rotation * (line.propagate_back(remote.change(), distance).current - remote.mimic);
  const FaultKind kind = FaultKind::of(current);
  Estimate estimate{Status::located, "where the voltages from the two ends meet",
                    std::clamp(distance, 0.0, line.length), uncertainty};
  estimate.fault = kind.name();
  observation.pairing().qualify(estimate);
  if (kind.phases > 1 || line.has_ground) {
    const Complex resistance =
        kind.loop(line.propagate(local.during, distance).voltage) / kind.loop(current);
    estimate.details.push_back({"resistance_ohm", std::max(0.0, resistance.real())});
  }
  return estimate;
}

}  // namespace bewley
