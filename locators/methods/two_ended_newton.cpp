#include "locators/methods/two_ended_newton.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "locators/methods/two_ended.hpp"
#include "locators/phasors/both_ends.hpp"
#include "locators/phasors/meeting_point.hpp"
#include "records/base/constants.hpp"

namespace bewley {
namespace {

constexpr double pi = std::numbers::pi;

struct Root {
  double distance = 0;
  Complex rotation;     ///< exp(-j d), which refers the remote phasors to the local clock.
  double mismatch = 0;  ///< V: how badly the other measurements fit this root.
};

// Solves size sin(d + phase) + c = 0. Newton's method starts at a point of inflection, and so
// converges to the root on that flank. If noise leaves no root, the nearest point is returned.
double solve_angle(double a, double b, double c, bool is_rising) {
  const double size = std::hypot(a, b);
  const double phase = std::atan2(b, a);
  if (std::abs(c) >= size) return std::copysign(pi / 2, -c) - phase;
  double angle = (is_rising ? 0 : pi) - phase;
  for (int iteration = 0; iteration < 60; ++iteration) {
    const double step = (a * std::sin(angle) + b * std::cos(angle) + c) /
                        (a * std::cos(angle) - b * std::sin(angle));
    angle -= step;
    if (std::abs(step) < 1e-12) break;
  }
  return angle;
}

// Solves the equation once, from both ends' phasors propagated to `distance`.
Root improve(double distance, const PointState& near, const PointState& far, double sense,
             bool is_rising, Complex series) {
  const Complex near_voltage = near.voltage.sequence(sense);
  const Complex far_voltage = far.voltage.sequence(sense);
  const Complex near_drop = series * near.current.sequence(sense);
  const Complex far_drop = series * far.current.sequence(sense);
  const Complex cross = near_voltage * std::conj(far_drop) + std::conj(far_voltage) * near_drop;
  const double c = (near_voltage * std::conj(near_drop) - far_voltage * std::conj(far_drop)).imag();
  const Complex rotation = std::polar(1.0, solve_angle(cross.real(), cross.imag(), c, is_rising));
  return {distance +
              ((near_voltage * rotation - far_voltage) / (near_drop * rotation + far_drop)).real(),
          std::conj(rotation)};
}

Root with_mismatch(const PhasorInputs& inputs, Root root) {
  const auto& [line, local, remote] = inputs;
  const PointState near = line.propagate(local.during, root.distance);
  const PointState far = line.propagate_back(remote.during, root.distance);
  const ThreePhase current = near.current + root.rotation * far.current;
  const Complex along = dot(near.voltage, current) / (3 * size_of(current));
  const double outside = std::abs(root.distance - std::clamp(root.distance, 0.0, line.length));
  root.mismatch =
      size_of((near.voltage - root.rotation * far.voltage).aerial()) +
      size_of(line.propagate(local.before, line.length / 2).voltage -
              root.rotation * line.propagate_back(remote.before, line.length / 2).voltage) +
      std::hypot(along.imag(), std::min(0.0, along.real())) +
      outside * std::abs(line.aerial.series) * size_of(current);
  return root;
}

// The first iteration ignores the shunt capacitance, and measures from the local end.
std::optional<Root> solve(const PhasorInputs& inputs, double sense, bool is_rising) {
  const auto& [line, local, remote] = inputs;
  PointState far = remote.during;
  far.voltage = far.voltage - line.aerial.series * line.length * far.current;
  Root root = improve(0, local.during, far, sense, is_rising, line.aerial.series);
  root.distance = line.equivalent_distance(root.distance);
  for (int iteration = 0; iteration < 100 && std::isfinite(root.distance); ++iteration) {
    const double from = std::clamp(root.distance, -line.length, 2 * line.length);
    root =
        improve(from, line.propagate(local.during, from), line.propagate_back(remote.during, from),
                sense, is_rising, line.series_at(from));
    if (std::abs(root.distance - from) < 1e-9 * line.length) return with_mismatch(inputs, root);
    // Near a joint, full steps may oscillate.
    constexpr int undamped_iterations = 8;
    if (iteration >= undamped_iterations && !line.sections.empty())
      root.distance = std::lerp(from, root.distance, 1.0 / 3);
  }
  return std::nullopt;
}

// The more likely root comes first.
std::vector<Root> find_roots(const PhasorInputs& inputs, double sense) {
  std::vector<Root> roots;
  for (const bool is_rising : {true, false}) {
    if (const std::optional<Root> root = solve(inputs, sense, is_rising)) roots.push_back(*root);
  }
  std::ranges::sort(roots, {}, &Root::mismatch);
  return roots;
}

// A bolted fault leaves no voltage, so any clock angle solves the equation. The angle then comes
// from the pre-fault voltages, if the line was live.
void describe_fault(const PhasorInputs& inputs, const Root& root, double sense, bool was_dead,
                    Estimate& estimate) {
  const auto& [line, local, remote] = inputs;
  const PointState near = line.propagate(local.during, root.distance);
  const PointState far = line.propagate_back(remote.during, root.distance);
  const double highest = std::max({size_of(local.before.voltage), size_of(local.during.voltage),
                                   size_of(remote.during.voltage)});
  const bool has_angle = std::abs(near.voltage.sequence(sense)) > 0.02 * highest;
  const Complex rotation = has_angle  ? root.rotation
                           : was_dead ? std::polar(1.0, std::arg(dot(near.current, far.current)))
                                      : clock_rotation(inputs, root.distance);
  if (has_angle || !was_dead)
    estimate.details.push_back({"clock_angle_deg", std::arg(rotation) / degree});
  const ThreePhase current = near.current + rotation * far.current;
  const FaultKind kind = FaultKind::of(current);
  estimate.fault = kind.name();
  if (kind.phases > 1 || line.has_ground) {
    const ThreePhase voltage =
        root.distance < line.length / 2 ? near.voltage : rotation * far.voltage;
    estimate.details.push_back(
        {"resistance_ohm", std::max(0.0, (kind.loop(voltage) / kind.loop(current)).real())});
  }
}

// Nothing if a capacitor or an infeed makes the phasors on any stretch unknown.
std::optional<std::size_t> faulted_stretch(const LinePhasors& line) {
  if (line.joints.empty()) return 0;
  if (line.has(Joint::Kind::capacitor) || line.has(Joint::Kind::infeed)) return std::nullopt;
  const std::vector<MeetingPoint> points = meeting_points({&line, 1}).points;
  return points.empty() ? std::nullopt : std::optional(points[0].stretch);
}

}  // namespace

Estimate locate_two_ended_newton(Observation& observation, Sequence sequence) {
  if (const auto refusal = two_ended_refusal(observation)) return *refusal;
  const std::vector<LinePhasors> windows = observation.phasor_windows(true);
  const std::optional<std::size_t> number = faulted_stretch(windows[0]);
  if (!number)
    return unusable("it needs the voltages from both sides of the fault; two-ended does not");
  const Stretch stretch = Stretches(windows[0]).from_both_ends(*number).value();
  const auto& [line, local, remote] = stretch.inputs;
  const FaultAnalysis& near = observation.analysis(observation.local());
  const FaultAnalysis& far = observation.analysis(*observation.remote());
  if (sequence == Sequence::negative && near.kind.phases == 3)
    return unusable("a balanced fault has no negative sequence");
  const ThreePhase voltages = local.before.voltage + local.during.voltage;
  const bool runs_abc = std::abs(voltages.sequence(1)) >= std::abs(voltages.sequence(-1));
  const double sense = runs_abc == (sequence == Sequence::positive) ? 1 : -1;

  const std::vector<Root> roots = find_roots(stretch.inputs, sense);
  if (roots.empty()) return unusable("its iteration does not settle");
  const double distance = roots[0].distance;
  const auto method = [&](const LinePhasors& inputs) -> std::optional<double> {
    const std::optional<Stretch> own = Stretches(inputs).from_both_ends(*number);
    const std::vector<Root> varied = own ? find_roots(own->inputs, sense) : std::vector<Root>{};
    return varied.empty() ? std::nullopt : std::optional(stretch.start + varied[0].distance);
  };
  const double uncertainty = std::min(phasor_uncertainty(method, stretch.start + distance, windows),
                                      windows[0].path.line.length);
  if (distance < -uncertainty || distance > line.length + uncertainty) {
    return doubted(
        stretch.start + distance,
        fmt::format("it puts the fault at {:.1f} km; check the ratios and the line's data",
                    (stretch.start + distance) / 1e3));
  }
  Estimate estimate{
      Status::located,
      fmt::format("from the {} sequence", sequence == Sequence::positive ? "positive" : "negative"),
      stretch.start + std::clamp(distance, 0.0, line.length), uncertainty};
  describe_fault(stretch.inputs, roots[0], sense, near.was_dead || far.was_dead, estimate);
  // The ends of a stretch between joints are on one clock already.
  if (!windows[0].joints.empty())
    std::erase_if(estimate.details,
                  [](const Detail& each) { return each.name == "clock_angle_deg"; });
  if (roots.size() == 2 && roots[1].mismatch < 2 * roots[0].mismatch &&
      std::abs(roots[1].distance - distance) > uncertainty && roots[1].distance > 0 &&
      roots[1].distance < line.length) {
    estimate.status = Status::ambiguous;
    estimate.reason = "both roots of its equation fit";
    estimate.candidates = {std::exchange(estimate.distance, std::nullopt).value(),
                           stretch.start + roots[1].distance};
  }
  observation.pairing().qualify(estimate);
  return estimate;
}

}  // namespace bewley
