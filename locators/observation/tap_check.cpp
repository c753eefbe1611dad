#include "locators/observation/tap_check.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "locators/phasors/stretches.hpp"
#include "locators/thresholds/thresholds.hpp"

namespace bewley {
namespace {

double reach_of(const LineData& branch) {
  return std::ranges::max(routes_of(branch), {}, &LineData::length).length;
}

// A fault on the line is a resistance. One behind a transformer has that reactance in its path.
bool is_behind_tap(std::size_t joint, double uncertainty, Observation& observation) {
  if (observation.phasor_refusal(true)) return false;
  const LinePhasors whole = observation.phasor_windows(true)[0];
  const std::optional<Stretch> stretch = Stretches(whole).from_both_ends(joint);
  if (!stretch || stretch->has_unknown()) return false;
  const auto& [line, local, remote] = stretch->inputs;
  const PointState near = line.propagate(local.during, line.length);
  const ThreePhase current = near.current + remote.during.current;
  const Complex impedance = dot(near.voltage, current) / dot(current, current);
  const double error = uncertainty * std::abs(line.aerial.series) +
                       threshold::mismatch * size_of(near.voltage) / size_of(current);
  return impedance.imag() > error + threshold::remainder * impedance.real();
}

}  // namespace

void check_taps(Estimate& estimate, Observation& observation) {
  if (estimate.status != Status::located) return;
  const double distance = estimate.distance.value();
  const double uncertainty = estimate.uncertainty.value_or(0);
  const std::vector<Joint>& joints = layout_of(observation.line()).joints;
  for (std::size_t k = 0; k < joints.size(); ++k) {
    const Joint& joint = joints[k];
    const double beyond = distance - joint.distance;
    const double reach = joint.branch ? reach_of(*joint.branch) : 0;
    if (reach > 0 && !observation.is_route_known() && beyond > 0 && beyond - uncertainty < reach) {
      estimate.status = Status::ambiguous;
      estimate.candidates = {distance};
      estimate.reason = fmt::format(
          R"(the fault is {:.1f} km beyond the tee at {:.1f} km, and one end cannot tell whether it is on the branch "{}")",
          beyond / kilometre, joint.distance / kilometre, layout_of(*joint.branch).legs.at(0).name);
    } else if ((joint.kind == Joint::Kind::load || (joint.branch && reach == 0)) &&
               std::abs(beyond) < uncertainty && is_behind_tap(k, uncertainty, observation)) {
      estimate.status = Status::external;
      estimate.uncertainty.reset();
      estimate.reason = fmt::format(
          "the current leaves through a reactance at {:.1f} km, so the fault is behind that tap",
          joint.distance / kilometre);
    } else {
      continue;
    }
    estimate.distance.reset();
    return;
  }
}

}  // namespace bewley
