#include "locators/phasors/one_ended_equation.hpp"

#include <algorithm>
#include <cmath>

#include "records/base/root.hpp"

namespace bewley {

Complex OneEndedEquation::resistance(const PhasorInputs& inputs, double distance) const {
  return loop_voltage(inputs, distance) / fault_current(inputs, distance);
}

std::vector<double> OneEndedEquation::roots(const PhasorInputs& inputs, double angle_error) const {
  if (method == OneEnded::impedance) {
    const LongLine::Mode& mode = inputs.line.aerial;
    const Complex length =
        kind.loop(inputs.local.during.voltage) / loop_current(inputs) / mode.series;
    const Complex gamma = std::sqrt(mode.series * mode.shunt);
    return {inputs.line.equivalent_distance(
        std::abs(gamma == 0.0 ? length : std::atanh(gamma * length) / gamma))};
  }
  const auto mismatch = [&](double distance) {
    return (loop_voltage(inputs, distance) * std::conj(fault_current(inputs, distance)) *
            std::polar(1.0, angle_error))
        .imag();
  };
  std::vector<double> found;
  constexpr int cells = 20;
  double low = -0.5 * inputs.line.length;
  double at_low = mismatch(low);
  for (int cell = 0; cell < cells; ++cell) {
    const double high = low + 2.5 * inputs.line.length / cells;
    const double at_high = mismatch(high);
    if ((at_low < 0) != (at_high < 0))
      found.push_back(
          root_between(mismatch, low, high, at_low, at_high, {.absolute = 1e-9 * (high - low)}));
    low = high;
    at_low = at_high;
  }
  return found;
}

std::optional<double> OneEndedEquation::root_near(const PhasorInputs& inputs, double distance,
                                                  double angle_error) const {
  const std::vector<double> all = roots(inputs, angle_error);
  if (all.empty()) return std::nullopt;
  return std::ranges::min(all, {}, [distance](double root) { return std::abs(root - distance); });
}

Complex OneEndedEquation::loop_voltage(const PhasorInputs& inputs, double distance) const {
  return kind.loop(parallel != nullptr
                       ? parallel->voltage_at(inputs.line, inputs.local, distance)
                       : inputs.line.propagate(inputs.local.during, distance).voltage);
}

Complex OneEndedEquation::loop_current(const PhasorInputs& inputs) const {
  const ThreePhase& current = inputs.local.during.current;
  const Complex residual =
      (inputs.line.ground.series / inputs.line.aerial.series - 1.0) * current.zero() +
      (parallel != nullptr ? parallel->induced_drop() / inputs.line.aerial.series : 0);
  return kind.loop(current) + (kind.phases == 1 ? residual : 0);
}

Complex OneEndedEquation::fault_current(const PhasorInputs& inputs, double distance) const {
  if (method == OneEnded::reactance || method == OneEnded::impedance) return loop_current(inputs);
  const LongLine& line = inputs.line;
  // The fault resistance has no inductance, so its current is that without the mimic filter.
  const PointState change =
      line.propagate(inputs.local.change() - PointState{{}, inputs.local.mimic}, distance);
  // In a phase-to-ground fault, the aerial modes carry two thirds of the fault current.
  const bool is_by_ground = method == OneEnded::modified_takagi && kind.phases == 1;
  const auto part = [&](const ThreePhase& of) {
    return is_by_ground ? 3.0 * of.zero() : (kind.phases == 1 ? 1.5 : 1) * kind.loop(of.aerial());
  };
  if (uses_difference) {
    constexpr double nearest = 0.01;  // Of the line. At the far bus, the difference vanishes.
    const ThreePhase moment = parallel->fault_moment(line, inputs.local);
    return (parallel->has_only_residual ? 3.0 * moment.zero() : part(moment)) /
           std::max(line.length - distance, nearest * line.length);
  }
  const std::optional<Complex> near = is_by_ground ? local_source.zero : local_source.positive;
  const std::optional<Complex> far = is_by_ground ? remote_source.zero : remote_source.positive;
  if (method == OneEnded::takagi || (method == OneEnded::modified_takagi && !far))
    return part(change.current);
  const Complex behind = near ? line.input_impedance(is_by_ground, false, *near, distance)
                              : -part(change.voltage) / part(change.current);
  if (method != OneEnded::novosel) {
    // Written so that the equation stays smooth where the impedance ahead is zero.
    const Complex ahead = line.input_impedance(is_by_ground, true, far.value(), distance);
    return part(change.current) * (behind + ahead) * std::conj(ahead) / (std::norm(ahead) + 1e-6);
  }
  const PointState before = line.propagate(inputs.local.before, distance);
  return part(change.current) *
         (1.0 + behind * dot(before.current, before.voltage) / dot(before.voltage, before.voltage));
}

}  // namespace bewley
