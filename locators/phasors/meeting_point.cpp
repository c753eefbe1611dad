#include "locators/phasors/meeting_point.hpp"

#include <algorithm>

#include "locators/phasors/between_capacitors.hpp"
#include "locators/phasors/both_ends.hpp"
#include "locators/thresholds/thresholds.hpp"

namespace bewley {
namespace {

// The Gauss-Newton method. The derivative of the voltage difference by x is the series impedance
// times the sum of the two currents. That sum is the fault current, which hardly depends on x.
std::optional<MeetingPoint> meet_by_voltages(const Stretch& stretch, double path_length) {
  const auto& [line, local, remote] = stretch.inputs;
  double distance = line.length / 2;
  for (int iteration = 0; iteration < 100; ++iteration) {
    const Complex rotation = clock_rotation(stretch.inputs, distance);
    const PointState near = line.propagate(local.change(), distance);
    const PointState far = line.propagate_back(remote.change(), distance);
    const ThreePhase difference = (near.voltage - rotation * far.voltage).aerial();
    const ThreePhase drop =
        line.series_at(distance) * (near.current + rotation * far.current).aerial();
    const double step = dot(difference, drop).real() / dot(drop, drop).real();
    if (!(std::abs(distance + step) < 3 * path_length)) return std::nullopt;
    // Near a change of section, full steps may oscillate.
    constexpr int undamped_iterations = 8;
    distance += iteration < undamped_iterations || line.sections.empty() ? step : step / 3;
    if (std::abs(step) >= 1e-7 * path_length) continue;

    const double mismatch = std::hypot(size_of(difference - step * drop), stretch.mismatch);
    const double outside = distance - std::clamp(distance, 0.0, line.length);
    MeetingPoint point{0, stretch.start + distance, mismatch / size_of(drop),
                       std::hypot(mismatch, outside * size_of(drop))};
    point.describe(
        line.propagate(local.during, distance).voltage,
        line.propagate(local.change(), distance).current - local.mimic +
            rotation * (line.propagate_back(remote.change(), distance).current - remote.mimic),
        line.has_ground);
    return point;
  }
  return std::nullopt;
}

// A point with an assumed capacitor is only the middle of a range, so it keeps its misfit.
double misfit_in(const LinePhasors& window, const MeetingPoint& point) {
  const std::optional<Stretch> own = Stretches(window).from_both_ends(point.stretch);
  if (!own || !own->has_unknown() || point.assumed) return point.misfit;
  return ResistiveFault(*own, window.path.line.length).judge(point.distance, point.weights).misfit;
}

std::vector<MeetingPoint> points_on(const Stretch& stretch, double length, double least_misfit) {
  std::optional<MeetingPoint> point;
  if (stretch.has_unknown()) {
    std::vector<MeetingPoint> points = ResistiveFault(stretch, length).solve();
    if (!points.empty()) return points;
    point = bound_between_capacitors(stretch, length, least_misfit);
  } else {
    point = meet_by_voltages(stretch, length);
  }
  return point ? std::vector{*point} : std::vector<MeetingPoint>{};
}

}  // namespace

std::optional<MeetingPoint> moved(const MeetingPoint& point, const LinePhasors& line) {
  std::optional<Stretch> own = Stretches(line).from_both_ends(point.stretch);
  if (!own) return std::nullopt;
  if (point.assumed) own = with_capacitor(*own, *point.assumed);
  const double length = line.path.line.length;
  return own->has_unknown() ? ResistiveFault(*own, length).near(point)
                            : meet_by_voltages(*own, length);
}

MeetingPoints meeting_points(std::span<const LinePhasors> windows) {
  const Stretches stretches(windows[0]);
  const double length = windows[0].path.line.length;
  MeetingPoints found{.least_misfit = threshold::voltage_transient / 2 *
                                      size_of(windows[0].path.local.change().voltage)};
  for (std::size_t k = 0; k < stretches.size(); ++k) {
    if (stretches.end(k) == stretches.start(k)) continue;
    const std::optional<Stretch> own = stretches.from_both_ends(k);
    const std::vector<MeetingPoint> points =
        own ? points_on(*own, length, found.least_misfit) : std::vector<MeetingPoint>{};
    found.has_blind_stretch =
        found.has_blind_stretch || !own || (own->has_unknown() && points.empty());
    for (const MeetingPoint& point : points) found.points.emplace_back(point).stretch = k;
  }
  if (found.points.size() > 1 && windows[0].has(Joint::Kind::capacitor)) {
    for (MeetingPoint& point : found.points) {
      double sum = 0;
      for (const LinePhasors& window : windows) sum += std::pow(misfit_in(window, point), 2);
      point.misfit = std::sqrt(sum / static_cast<double>(windows.size()));
      if (point.assumed) continue;
      // Between two capacitors, a varistor that conducts a little raises the misfit. On the other
      // stretches it does not. That difference must not exclude this place.
      const Stretch own = stretches.from_both_ends(point.stretch).value();
      if (const auto bounded = bound_between_capacitors(own, length, found.least_misfit))
        point.unexplained_misfit = bounded->unexplained_misfit;
    }
  }
  std::ranges::stable_sort(found.points, {}, &MeetingPoint::misfit);
  return found;
}

}  // namespace bewley
