#include "locators/phasors/resistive_fault.hpp"

#include <algorithm>
#include <numbers>

#include "locators/thresholds/thresholds.hpp"
#include "records/base/root.hpp"

namespace bewley {
namespace {

/// A share of the stretch. At an infeed, the fault's current cannot be told from the infeed's.
constexpr double nearest = 1e-4;
/// A share of the path. Solutions are sought so far beyond the stretch.
constexpr double reach = 0.25;
/// A share of a voltage: the error of the phasors themselves, without that of the transformers.
constexpr double phasor_error = 0.002;
/// A share of a capacitor's voltage. If more is not explained, its varistor conducts.
constexpr double most_conduction = 0.1;

}  // namespace

void MeetingPoint::describe(const ThreePhase& voltage, const ThreePhase& current, bool has_ground) {
  kind = FaultKind::of(current);
  if (kind.phases > 1 || has_ground)
    resistance = std::max(0.0, (kind.loop(voltage) / kind.loop(current)).real());
}

ResistiveFault::ResistiveFault(const Stretch& stretch, double path_length)
    : stretch_(&stretch),
      path_length_(path_length),
      side_(stretch.unknown[0] ? 0 : 1),
      unknown_(&stretch.unknown.at(side_).value()),
      has_no_known_side_(stretch.unknown[0] && stretch.unknown[1]),
      kind_(FaultKind::of(at(stretch.inputs.line.length / 2).current)) {}

ResistiveFault::State ResistiveFault::at(double distance) const {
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
    state.current = state.current - from(0, local.before).current - from(1, remote.before).current;
  return state;
}

Complex ResistiveFault::in_phase(const State& state) const {
  return kind_.loop(state.voltage) * std::polar(1.0, -std::arg(kind_.loop(state.current)));
}

// Without a root, the place with the least reactive voltage stands in for one.
std::vector<double> ResistiveFault::roots() const {
  const double length = stretch_->inputs.line.length;
  std::array range{-reach * path_length_, length + reach * path_length_};
  if (!unknown_->is_voltage) range.at(side_) = length * (side_ == 0 ? nearest : 1 - nearest);
  const auto reactive = [this](double distance) { return in_phase(at(distance)).imag(); };
  constexpr int cells = 12;
  std::vector<double> places;
  std::pair<double, double> low{range[0], reactive(range[0])};
  std::pair<double, double> least = low;
  for (int cell = 1; cell <= cells; ++cell) {
    const double distance = std::lerp(range[0], range[1], static_cast<double>(cell) / cells);
    const std::pair high{distance, reactive(distance)};
    if ((low.second < 0) != (high.second < 0))
      places.push_back(root_between(reactive, low.first, high.first, low.second, high.second,
                                    {.absolute = 1e-7 * path_length_}));
    if (std::abs(high.second) < std::abs(least.second)) least = high;
    low = high;
  }
  std::erase_if(places, [](double place) { return std::isnan(place); });
  return places.empty() ? std::vector{least.first} : places;
}

// The Gauss-Newton method.
double ResistiveFault::refine(double distance, const MeetingPoint::Weights& weights) const {
  const auto residuals = [&](double place) {
    const State state = at(place);
    const auto& [a, b, c] = state.values.of;
    return std::array{weights[0] * a, weights[1] * b, weights[2] * c,
                      Complex(weights[3] * in_phase(state).imag())};
  };
  const double step = nearest * path_length_;
  constexpr int iterations = 4;
  for (int iteration = 0; iteration < iterations; ++iteration) {
    const std::array here = residuals(distance);
    const std::array beside = residuals(distance + step);
    double product = 0;
    double square = 0;
    for (std::size_t k = 0; k < here.size(); ++k) {
      product += (here.at(k) * std::conj(beside.at(k) - here.at(k))).real();
      square += std::norm(beside.at(k) - here.at(k));
    }
    if (!(square > 0)) break;
    distance = std::clamp(distance - step * product / square, -path_length_, 2 * path_length_);
  }
  return distance;
}

// A varistor that begins to conduct first takes active power, and only then lowers the reactance.
// So the active part of the unexplained voltage bounds the error of that phase's equation.
std::optional<MeetingPoint> ResistiveFault::with_linear_phases(
    const std::array<bool, 3>& is_linear) const {
  const auto& [line, local, remote] = stretch_->inputs;
  MeetingPoint::Weights weights{};
  std::ranges::copy(is_linear, weights.begin());
  double distance = refine(line.length / 2, weights);
  State state = at(distance);
  const double level = size_of(local.before.voltage);
  ThreePhase capacitors = unknown_->assumed_voltage;
  if (has_no_known_side_) {
    for (std::size_t k = 0; k < 3; ++k)
      capacitors.of.at(k) = std::abs(capacitors.of.at(k)) +
                            std::abs(stretch_->unknown[1].value().assumed_voltage.of.at(k));
  }
  for (std::size_t k = 0; k < 3; ++k) {
    const double active =
        (state.values.of.at(k) * std::polar(1.0, -std::arg(unknown_->current.of.at(k)))).real();
    weights.at(k) /= phasor_error * (level + std::abs(capacitors.of.at(k))) + std::abs(active);
  }
  const bool knows_voltage = !has_no_known_side_ || is_linear == std::array{true, true, true};
  weights[3] = knows_voltage ? 1 / (phasor_error * level) : 0;
  distance = refine(distance, weights);
  state = at(distance);

  const double error = threshold::voltage_gain * level;
  for (std::size_t k = 0; k < 3; ++k) {
    const bool is_faulted = kind_.phases == 3 || (kind_.phases == 1) == (k == kind_.special);
    if (is_linear.at(k) &&
        !(std::abs(state.values.of.at(k)) <
          most_conduction * std::abs(capacitors.of.at(k)) + (is_faulted ? 0 : error)))
      return std::nullopt;
  }
  if (knows_voltage && !(std::abs(in_phase(state).imag()) < 2 * error)) return std::nullopt;
  return judge(stretch_->start + distance, weights);
}

std::vector<MeetingPoint> ResistiveFault::solve() const {
  const bool has_ground = stretch_->inputs.line.has_ground;
  if (kind_.phases == 1 && !has_ground) return {};
  if (has_no_known_side_ && !stretch_->is_between_capacitors()) return {};
  if (unknown_->is_voltage && (has_ground || !kind_.is_grounded)) {
    if (const std::optional<MeetingPoint> point = with_linear_phases({true, true, true}))
      return {*point};
    // Only a current to ground makes the voltages of the healthy phases depend on the place.
    std::array<bool, 3> is_healthy{};
    for (std::size_t k = 0; k < 3; ++k)
      is_healthy.at(k) = (kind_.phases == 2) == (k == kind_.special);
    if (const std::optional<MeetingPoint> point =
            kind_.is_grounded ? with_linear_phases(is_healthy) : std::nullopt)
      return {*point};
  }
  std::vector<MeetingPoint> points;
  for (const double root : has_no_known_side_ ? std::vector<double>{} : roots()) {
    const MeetingPoint point = judge(stretch_->start + root, std::nullopt);
    if (std::isfinite(point.misfit)) points.push_back(point);
  }
  return points;
}

std::optional<MeetingPoint> ResistiveFault::near(const MeetingPoint& point) const {
  const double before = point.distance - stretch_->start;
  const double distance = point.weights ? refine(before, *point.weights)
                                        : std::ranges::min(roots(), {}, [before](double root) {
                                            return std::abs(root - before);
                                          });
  return std::isfinite(distance)
             ? std::optional(MeetingPoint{point.stretch, stretch_->start + distance})
             : std::nullopt;
}

MeetingPoint ResistiveFault::judge(double distance,
                                   const std::optional<MeetingPoint::Weights>& weights) const {
  const LongLine& line = stretch_->inputs.line;
  const double within =
      std::clamp(distance - stretch_->start, nearest * line.length, (1 - nearest) * line.length);
  const State state = at(within);
  const bool knows_voltage = !weights || (*weights)[3] > 0;
  const Complex voltage = knows_voltage ? in_phase(state) / std::numbers::sqrt3 : 0;
  ThreePhase unexplained;
  for (std::size_t k = 0; k < 3 && weights; ++k)
    unexplained.of.at(k) = weights->at(k) > 0 ? state.values.of.at(k) : 0;
  const double mismatch = std::hypot(std::min(0.0, voltage.real()), stretch_->mismatch,
                                     has_no_known_side_ ? size_of(unexplained) : 0);
  MeetingPoint point{0, distance,
                     mismatch / size_of(line.series_at(within) * state.current.aerial()),
                     std::hypot(mismatch, voltage.imag(),
                                has_no_known_side_ ? 0 : unknown_->impossible_part(state.values))};
  point.describe(state.voltage, state.current, line.has_ground);
  if (!knows_voltage) point.resistance.reset();
  point.weights = weights;
  return point;
}

}  // namespace bewley
