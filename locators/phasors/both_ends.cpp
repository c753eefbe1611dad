#include "locators/phasors/both_ends.hpp"

#include <algorithm>

#include "locators/thresholds/thresholds.hpp"

namespace bewley {
namespace {

// The aerial phasors from both ends at mid-line, on the local clock.
struct Middle {
  PointState near;
  PointState far;
  double charging = 0;  ///< A: the whole line's charging current at this voltage.
};

Middle middle_of(const LongLine& line, const PointState& local, const PointState& remote,
                 Complex rotation) {
  const PointState near = line.propagate(local, line.length / 2);
  const PointState far = line.propagate_back(remote, line.length / 2);
  return {{near.voltage.aerial(), near.current.aerial()},
          {rotation * far.voltage.aerial(), rotation * far.current.aerial()},
          std::abs(line.aerial.shunt) * line.length *
              std::max(size_of(local.voltage.aerial()), size_of(remote.voltage.aerial()))};
}

Middle before_fault(const PhasorInputs& inputs) {
  Middle middle = middle_of(inputs.line, inputs.local.before, inputs.remote.before, 1);
  const Complex rotation = std::polar(1.0, std::arg(dot(middle.near.voltage, middle.far.voltage)));
  middle.far = {rotation * middle.far.voltage, rotation * middle.far.current};
  return middle;
}

double restraint_of(const Middle& middle) {
  return size_of(middle.near.current) + size_of(middle.far.current);
}

}  // namespace

Complex clock_rotation(const PhasorInputs& inputs, double distance) {
  const auto& [line, local, remote] = inputs;
  const Complex sum = dot(line.propagate(local.before, line.length / 2).voltage.aerial(),
                          line.propagate_back(remote.before, line.length / 2).voltage) +
                      dot(line.propagate(local.change(), distance).voltage.aerial(),
                          line.propagate_back(remote.change(), distance).voltage);
  return std::polar(1.0, std::arg(sum));
}

bool passes_through(const PhasorInputs& inputs, double sign) {
  const auto& [line, local, remote] = inputs;
  const Middle middle =
      middle_of(line, local.change(), remote.change(), clock_rotation(inputs, line.length / 2));
  return size_of(middle.near.current + sign * middle.far.current) <
         threshold::remainder *
                 (restraint_of(middle) + local.tapped_change + remote.tapped_change) +
             middle.charging + threshold::resolution * size_of(local.before.current);
}

bool load_passes_through(const PhasorInputs& inputs, double sign) {
  const Middle middle = before_fault(inputs);
  const ThreePhase& voltage = middle.near.voltage;
  const Complex lost =
      dot(middle.near.current + sign * middle.far.current, voltage) / (3 * size_of(voltage));
  // Reactors take up to all of the charging current.
  const double reactive = lost.imag() - std::clamp(lost.imag(), -middle.charging, 0.0);
  return !(std::hypot(lost.real(), reactive) >
           threshold::mismatch * (restraint_of(middle) / 2 + middle.charging +
                                  inputs.local.tapped_load + inputs.remote.tapped_load) +
               threshold::resolution * size_of(inputs.local.change().current));
}

double prefault_ratio(const PhasorInputs& inputs, ThreePhase PointState::*part) {
  const Middle middle = before_fault(inputs);
  return size_of(middle.near.*part) / size_of(middle.far.*part);
}

bool ends_match(const PhasorInputs& inputs) {
  return std::abs(std::log(prefault_ratio(inputs, &PointState::voltage))) <
             threshold::mismatch / 2 &&
         (load_passes_through(inputs, 1) || load_passes_through(inputs, -1));
}

std::string stopped_phases(const PhasorInputs& inputs) {
  const auto& [line, local, remote] = inputs;
  // The stretch on each side of a break still takes its charging current.
  const double charging =
      std::abs(line.aerial.shunt) * line.length * local.before.voltage.balanced();
  const auto total = [&inputs](PointState FaultPhasors::*state, std::size_t phase) {
    return std::abs((inputs.local.*state).current.of.at(phase)) +
           std::abs((inputs.remote.*state).current.of.at(phase));
  };
  std::string phases;
  for (std::size_t k = 0; k < 3; ++k) {
    const double load = total(&FaultPhasors::before, k);
    const double left = total(&FaultPhasors::during, k);
    if (left > 2 * load) return "";
    if (left < std::min(charging + threshold::mismatch * load, (1 - threshold::remainder) * load))
      phases += "ABC"[k];
  }
  return phases;
}

bool are_alike(const PhasorInputs& inputs) {
  const auto& local = inputs.local;
  const auto& remote = inputs.remote;
  const Complex rotation =
      std::polar(1.0, std::arg(dot(local.before.voltage, remote.before.voltage)));
  const auto is_alike = [&](ThreePhase PointState::*part) {
    return size_of(local.change().*part - rotation * (remote.change().*part)) <
           threshold::mismatch * size_of(local.change().*part);
  };
  return is_alike(&PointState::voltage) && is_alike(&PointState::current);
}

}  // namespace bewley
