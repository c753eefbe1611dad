#include "locators/fit/prefault.hpp"

#include "locators/fit/sensors.hpp"

namespace bewley::fit {
namespace {

Eigen::Vector3cd as_modes(const ThreePhase& phasors, const ModalLine& line) {
  return line.basis.transpose() * Eigen::Vector3cd(phasors.of.data());
}

// Without voltages, the fit adjusts the size and the angle of a balanced set. Its size is first
// that of the network, or else one that would drive the fault's current through 50 ohm.
ThreePhase assumed_voltages(const Problem& problem) {
  constexpr double usual_loop_impedance = 50;
  const FaultSignals::Set& set = problem.ends[problem.reference].sets[currents].value();
  const double size = problem.network
                          ? std::abs(problem.network->summary.ends.at(problem.reference).voltage)
                          : usual_loop_impedance * set.change.cwiseAbs().maxCoeff();
  const bool is_reversed =
      std::abs(set.before.sequence(-1)) > std::abs(set.before.sequence(1)) + set.noise;
  const Complex turn = std::polar(1.0, (is_reversed ? 1 : -1) * full_turn / 3);
  return {{size, size * turn, size * turn * turn}};
}

// The modes' steady voltages, and their currents into the line, at the reference end.
std::array<Eigen::Vector3cd, 2> steady_state(const Problem& problem, const Values& values) {
  const std::size_t end = problem.reference;
  const FaultSignals& signals = problem.ends[end];
  const auto& [voltage_set, current_set] = signals.sets;
  if (!voltage_set)
    return {as_modes(assumed_voltages(problem), problem.line), Eigen::Vector3cd::Zero()};
  auto [voltage_gain, current_gain] =
      Sensors(values.sensors.at(end), signals.rate, problem.line.omega).at({0, problem.line.omega});
  Complex load = 0;
  if (problem.network) {
    const NetworkResponse::End& known = problem.network->summary.ends.at(end);
    voltage_gain *= known.recorded_voltage.value_or(known.voltage) / known.voltage;
    current_gain *= problem.network->at_power_frequency[0].current_gain.at(end);
    load = known.current / known.voltage;
  }
  const Eigen::Vector3cd voltage = as_modes(voltage_set->before, problem.line) / voltage_gain;
  if (!current_set) return {voltage, load * voltage};
  return {voltage, as_modes(current_set->before, problem.line) / current_gain};
}

}  // namespace

double fault_time(const Problem& problem, Side side, const Values& values, std::size_t end) {
  const ModalLine& line = problem.line;
  const double whole = line.travel_time(line.length);
  const double place = values.fault.place;
  const double from_local = side == Side::on_line        ? line.travel_time(place * line.length)
                            : side == Side::behind_local ? -place * whole
                                                         : (1 + place) * whole;
  return values.arrivals.at(end) - std::abs(from_local - (end == 0 ? 0 : whole));
}

// With recorded voltages, the correction stands for an unknown load, whose effect grows along the
// line.
Eigen::Vector3cd voltage_at_fault(const Problem& problem, Side side, const Values& values,
                                  const std::array<TwoPort, 3>& chains) {
  const std::size_t end = problem.reference;
  auto [voltage, current] = steady_state(problem, values);
  Complex correction(values.fault.voltage_size, values.fault.voltage_angle);
  if (problem.has(end, voltages)) {
    for (Eigen::Index mode = 0; const TwoPort& chain : chains) {
      voltage[mode] = chain.a * voltage[mode] - chain.b * current[mode];
      ++mode;
    }
    const double place = values.fault.place;
    const bool lacks_load = side == Side::beyond_remote && !problem.has(end, currents);
    correction *= side == Side::on_line && end == 1 ? 1 - place : place + (lacks_load ? 1 : 0);
  }
  const double turn = problem.line.omega * fault_time(problem, side, values, end);
  return voltage * std::exp(correction + Complex(0, turn));
}

}  // namespace bewley::fit
