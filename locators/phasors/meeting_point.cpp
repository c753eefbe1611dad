#include "locators/phasors/meeting_point.hpp"

#include <algorithm>
#include <numbers>

#include "locators/phasors/both_ends.hpp"
#include "records/base/root.hpp"

namespace bewley {
namespace {

void describe_fault(const ThreePhase& voltage, const ThreePhase& current, bool has_ground,
                    MeetingPoint& point) {
  point.kind = FaultKind::of(current);
  if (point.kind.phases > 1 || has_ground)
    point.resistance = std::max(0.0, (point.kind.loop(voltage) / point.kind.loop(current)).real());
}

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
    MeetingPoint point{0, distance, mismatch / size_of(drop),
                       std::hypot(mismatch, outside * size_of(drop)), size_of(drop)};
    describe_fault(
        line.propagate(local.during, distance).voltage,
        line.propagate(local.change(), distance).current - local.mimic +
            rotation * (line.propagate_back(remote.change(), distance).current - remote.mimic),
        line.has_ground, point);
    return point;
  }
  return std::nullopt;
}

// A fault on a stretch of which one side has unknown phasors.
class ResistiveFault {
 public:
  explicit ResistiveFault(const Stretch& stretch)
      : stretch_(&stretch),
        side_(stretch.unknown[0] ? 0 : 1),
        unknown_(&stretch.unknown.at(side_).value()),
        kind_(FaultKind::of(at(stretch.inputs.line.length / 2).current)) {}

  [[nodiscard]] std::optional<MeetingPoint> solve(double path_length) const {
    const LongLine& line = stretch_->inputs.line;
    if (kind_.phases == 1 && !line.has_ground) return std::nullopt;
    // At an infeed, the fault's current cannot be told from that of the infeed.
    constexpr double reach = 0.25;  // Of the path.
    constexpr double nearest = 1e-4;
    std::array range{-reach * path_length, line.length + reach * path_length};
    if (!unknown_->is_voltage) range.at(side_) = line.length * (side_ == 0 ? nearest : 1 - nearest);
    const auto reactive = [this](double distance) { return in_phase(at(distance)).imag(); };
    std::vector<double> places;
    constexpr int cells = 8;
    double low = range[0];
    double at_low = reactive(low);
    for (int cell = 1; cell <= cells; ++cell) {
      const double high = std::lerp(range[0], range[1], static_cast<double>(cell) / cells);
      const double at_high = reactive(high);
      if ((at_low < 0) != (at_high < 0))
        places.push_back(
            root_between(reactive, low, high, at_low, at_high, {.absolute = 1e-7 * path_length}));
      low = high;
      at_low = at_high;
    }
    std::erase_if(places, [](double place) { return std::isnan(place); });
    if (places.empty()) places = {range[0], range[1]};
    std::vector<MeetingPoint> points(places.size());
    std::ranges::transform(places, points.begin(), [&](double place) {
      return judge(place,
                   std::clamp(place, std::max(0.0, range[0]), std::min(line.length, range[1])));
    });
    const MeetingPoint best = std::ranges::min(points, {}, &MeetingPoint::misfit);
    return std::isfinite(best.misfit) ? std::optional(best) : std::nullopt;
  }

 private:
  struct State {
    ThreePhase voltage;
    ThreePhase current;  ///< Into the fault, without the mimic filter.
    ThreePhase values;   ///< Of the unknown phasors.
  };

  [[nodiscard]] State at(double distance) const {
    const auto& [line, local, remote] = stretch_->inputs;
    const auto from = [&, &path = line](std::size_t side, const PointState& state) {
      return side == 0 ? path.propagate(state, distance) : path.propagate_back(state, distance);
    };
    const std::array sides{from(0, local.during), from(1, remote.during)};
    std::array<PointState, 3> response;
    for (std::size_t k = 0; k < 3; ++k) response.at(k) = from(side_, unknown_->response.at(k));
    State state{sides.at(1 - side_).voltage,
                sides[0].current + sides[1].current - local.mimic - remote.mimic};
    state.values = UnknownPhasors::solve(response, state.voltage - sides.at(side_).voltage);
    for (std::size_t k = 0; k < 3; ++k)
      state.current = state.current + state.values.of.at(k) * response.at(k).current;
    // The current that seems to be lost before the fault is an error, which is still there.
    if (unknown_->is_voltage)
      state.current =
          state.current - from(0, local.before).current - from(1, remote.before).current;
    return state;
  }

  // The loop's voltage, turned so that the fault's current is real.
  [[nodiscard]] Complex in_phase(const State& state) const {
    return kind_.loop(state.voltage) * std::polar(1.0, -std::arg(kind_.loop(state.current)));
  }

  [[nodiscard]] MeetingPoint judge(double distance, double within) const {
    const LongLine& line = stretch_->inputs.line;
    const State state = at(within);
    const Complex voltage = in_phase(state) / std::numbers::sqrt3;
    const double mismatch = std::hypot(std::min(0.0, voltage.real()),
                                       unknown_->impossible_part(state.values), stretch_->mismatch);
    const double drop = size_of(line.series_at(within) * state.current.aerial());
    MeetingPoint point{0, distance, mismatch / drop, std::hypot(mismatch, voltage.imag()), drop};
    describe_fault(state.voltage, state.current, line.has_ground, point);
    return point;
  }

  const Stretch* stretch_;
  std::size_t side_;
  const UnknownPhasors* unknown_;
  FaultKind kind_;
};

}  // namespace

std::optional<MeetingPoint> meeting_point(const Stretches& stretches, std::size_t stretch) {
  const std::optional<Stretch> own = stretches.from_both_ends(stretch);
  if (!own || (own->unknown[0] && own->unknown[1])) return std::nullopt;
  const double length = stretches.start(stretches.size());
  std::optional<MeetingPoint> point = own->unknown[0] || own->unknown[1]
                                          ? ResistiveFault(*own).solve(length)
                                          : meet_by_voltages(*own, length);
  if (!point) return std::nullopt;
  point->stretch = stretch;
  point->distance += own->start;
  return point;
}

std::vector<MeetingPoint> meeting_points(std::span<const LinePhasors> windows) {
  const Stretches stretches(windows[0]);
  std::vector<MeetingPoint> points;
  for (std::size_t k = 0; k < stretches.size(); ++k) {
    if (stretches.end(k) == stretches.start(k)) continue;
    if (const std::optional<MeetingPoint> point = meeting_point(stretches, k))
      points.push_back(*point);
  }
  if (points.size() > 1 && windows[0].has(Joint::Kind::capacitor)) {
    for (MeetingPoint& point : points) {
      double sum = 0;
      for (const LinePhasors& window : windows) {
        const MeetingPoint part = meeting_point(Stretches(window), point.stretch).value_or(point);
        sum +=
            std::pow(part.misfit, 2) + std::pow((part.distance - point.distance) * point.drop, 2);
      }
      point.misfit = std::sqrt(sum / static_cast<double>(windows.size()));
    }
  }
  std::ranges::stable_sort(points, {}, &MeetingPoint::misfit);
  return points;
}

}  // namespace bewley
