#include "locators/phasors/between_capacitors.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace bewley {
namespace {

std::vector<Complex> possible_shares() {
  constexpr int steps = 10;
  std::vector<Complex> shares{0, 1};
  for (int step = 1; step < steps; ++step) {
    // The points lie on arcs. They are dense near -jX, where a varistor begins to conduct.
    const double angle = full_turn / 2 * step / steps;
    for (const double active : {0.3, 0.65, 1.0})
      shares.emplace_back((1 + std::cos(angle)) / 2, active * std::sin(angle) / 2);
  }
  return shares;
}

}  // namespace

Stretch with_capacitor(Stretch stretch, const AssumedCapacitor& assumed) {
  const UnknownPhasors capacitor =
      std::exchange(stretch.unknown.at(assumed.side), std::nullopt).value();
  PointState& state = (assumed.side == 0 ? stretch.inputs.local : stretch.inputs.remote).during;
  for (std::size_t k = 0; k < 3; ++k) {
    const Complex linear = capacitor.assumed_voltage.of.at(k);
    // A phase with less than half of the largest voltage is taken to be healthy.
    if (std::abs(linear) < capacitor.assumed_voltage.largest() / 2) continue;
    const Complex added = (assumed.share - 1.0) * linear;
    state.voltage = state.voltage + added * capacitor.response.at(k).voltage;
    state.current = state.current + added * capacitor.response.at(k).current;
  }
  return stretch;
}

std::optional<MeetingPoint> bound_between_capacitors(const Stretch& stretch, double path_length,
                                                     double least_misfit) {
  if (!stretch.is_between_capacitors()) return std::nullopt;
  const auto voltage = [&stretch](std::size_t side) {
    return stretch.unknown.at(side).value().assumed_voltage.largest();
  };
  const std::size_t side = voltage(0) < voltage(1) ? 0 : 1;
  constexpr double rounding = 1e-3;  // m
  // For a fault to ground, the healthy phases have already shown that this stretch fits badly.
  // Such a fault is bounded here only if there is no other stretch.
  const bool is_whole_path = stretch.inputs.line.length > path_length - rounding;
  std::vector<MeetingPoint> points;
  for (const Complex share : possible_shares()) {
    const Stretch assumed = with_capacitor(stretch, {side, share});
    for (MeetingPoint& point : ResistiveFault(assumed, path_length).solve()) {
      if (point.kind.is_grounded && point.kind.phases < 3 && !is_whole_path) continue;
      point.assumed = {side, share};
      points.push_back(point);
    }
  }
  if (points.empty()) return std::nullopt;
  const double best = std::ranges::min(points, {}, &MeetingPoint::misfit).misfit;
  std::erase_if(points, [&](const MeetingPoint& point) {
    return point.misfit > excluding_misfit * std::hypot(best, least_misfit);
  });
  const auto on_stretch = [&stretch](const MeetingPoint& point) {
    return std::clamp(point.distance, stretch.start, stretch.start + stretch.inputs.line.length);
  };
  const double first = on_stretch(std::ranges::min(points, {}, on_stretch));
  const double last = on_stretch(std::ranges::max(points, {}, on_stretch));
  MeetingPoint middle = std::ranges::min(points, {}, [&](const MeetingPoint& point) {
    return std::abs(point.distance - std::midpoint(first, last));
  });
  middle.reach = std::max(on_stretch(middle) - first, last - on_stretch(middle));
  // An error in the line's impedance looks like an extra voltage across the other capacitor.
  const LongLine& line = stretch.inputs.line;
  const double of_line = line.series_uncertainty * std::abs(line.aerial.series) * line.length *
                         size_of(stretch.unknown.at(side).value().current);
  middle.misfit = best;
  middle.unexplained_misfit = best - of_line;
  middle.resistance.reset();
  return middle;
}

}  // namespace bewley
