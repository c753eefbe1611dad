#include "locators/fit/priors.hpp"

#include <algorithm>

#include "locators/thresholds/thresholds.hpp"

namespace bewley::fit {
namespace {

Prior essential(Prior prior) {
  prior.is_essential = 1;
  return prior;
}

/// For a quantity that is held as `unit` sinh(u), and cannot be negative.
Prior not_negative(double centre, double unit, double deviation) {
  return {std::asinh(centre / unit), deviation, 0};
}

// The share of a mode's inductance that exceeds that of a wave at the speed of light.
double excess_inductance(const ModalLine::Mode& mode) {
  return 1 - 1 / (speed_of_light * speed_of_light * mode.inductance * mode.capacitance);
}

// A tolerance is a 95 % bound, which is two standard deviations.
void add_line(const Problem& problem, Priors& priors) {
  const LineData& data = problem.data;
  const auto& section =
      *std::ranges::max_element(problem.line.sections, {}, &ModalLine::Section::length);
  const bool is_dispersive = !problem.network || problem.network->summary.is_dispersive;
  const Tolerances& tolerances = data.tolerances;
  priors.length = {0, std::hypot(0.002, tolerances.length / 2)};
  priors.aerial = {.inductance = {0, std::hypot(tolerances.positive, tolerances.asymmetry,
                                                threshold::current_gain) /
                                         2},
                   .speed = {0, 1},
                   .resistance = {0, data.positive.resistance ? 0.15 : 1},
                   .dispersion = {is_dispersive ? 0.025 : 0, 0.015, 0},
                   .corner = {0, 1}};
  const double earth_share = std::clamp(excess_inductance(section.modes[ground_mode]), 0.1, 0.5);
  const bool knows_ground = data.zero.inductance.has_value();
  priors.ground = {
      .inductance = {0, knows_ground ? std::hypot(tolerances.zero, tolerances.coupling) / 2 : 0.3},
      .speed = {0, knows_ground && data.zero.capacitance ? 0.06 : 0.15},
      .resistance = {0, knows_ground ? 0.2 : 0.7},
      .dispersion = {is_dispersive ? earth_share : 0, 0.25, 0, 0.8},
      .corner = {0, 2}};
}

// A source whose impedance is stated is still uncertain, because generators and lines are switched.
constexpr double stated_source_deviation = 0.2;
constexpr double stated_damping_deviation = 0.5;

SourceUnknowns<Prior> stated_source(Complex impedance, double reactance_base) {
  constexpr double least = 1e-3;  // ohm, and R / X. An ideal source has no logarithm.
  const double reactance = std::max(impedance.imag(), least);
  return {essential({std::log(reactance / reactance_base), stated_source_deviation}),
          {std::log(std::max(impedance.real() / reactance, least)), stated_damping_deviation}};
}

// Without data, a transmission bus has a source of some tens of ohms with an X / R near 10, a few
// other lines, and some nanofarads. With a network, these are only what the network leaves out.
BusUnknowns<Prior> bus_priors(const Problem& problem, std::size_t end) {
  const SourceData& stated = end == 0 ? problem.data.local_source : problem.data.remote_source;
  std::array<std::optional<Complex>, 2> sources{stated.positive, stated.zero};
  for (std::size_t mode = 0; mode < 2 && problem.network; ++mode)
    sources.at(mode) = sources.at(mode).value_or(problem.network->equivalents.at(end).at(mode));
  BusUnknowns<Prior> bus{{essential({std::log(30.0), 1.3}), {std::log(0.1), 0.8}},
                         {essential({0, 1}), {std::log(0.12), 0.9}}};
  const auto [aerial, ground] = sources;
  if (aerial) bus.aerial = stated_source(aerial.value(), 1);
  if (ground) bus.ground = stated_source(ground.value(), std::exp(bus.aerial.reactance.centre));
  if (problem.network) {
    bus.aerial.conductance = {0, 0.1};
    bus.corner = {std::log(1e3)};
    bus.capacitance = not_negative(0, capacitance_unit, 0.3);
    return bus;
  }
  bus.aerial.conductance = essential(not_negative(3e-3, conductance_unit, 1.5));
  bus.ground.conductance = {std::log(0.65), 0.6};
  bus.corner = {std::log(1e3), 1.5};
  bus.capacitance = not_negative(5e-9, capacitance_unit, 1.5);
  return bus;
}

// The gains and the angle are half of the bounds that the phasor methods allow for.
SensorUnknowns<Prior> sensor_priors(const Problem& problem, std::size_t end) {
  SensorUnknowns<Prior> sensors{essential({2.5, 2, 0}), {0, 0.25}};
  const bool is_known = problem.network && problem.network->summary.ends.at(end).recorded_voltage;
  if (is_known) {
    const std::optional<double> cut_off = problem.network->summary.ends.at(end).antialias;
    const double ratio = cut_off ? problem.ends[end].rate / *cut_off : 0;
    // A scenario may leave out the filter of a real recorder, or have one for a faster recorder.
    sensors.filter.centre = ratio;
    if (ratio >= 1) sensors = {{ratio, 0.05 * ratio + 0.5, 0}, {0, 0.05}};
  }
  if (problem.has(end, voltages)) {
    sensors.voltage_gain = {0, threshold::voltage_gain / 2};
    sensors.ccvt = not_negative(0, ccvt_unit, is_known ? 0.1 : 2);
  }
  if (problem.has(end, currents)) {
    sensors.current_gain = {0, threshold::current_gain / 2};
    sensors.current_angle = {0, threshold::current_angle / 2};
  }
  return sensors;
}

// The voltage at the fault follows from the reference end's steady state, as far as it is recorded.
void add_fault_voltage(const Problem& problem, Side side, FaultUnknowns<Prior>& fault) {
  if (!problem.has(problem.reference, voltages)) {
    fault.voltage_size = essential({0, problem.network ? 0.05 : 2});
    fault.voltage_angle = essential({0, 100});
  } else if (side != Side::on_line || !problem.has(problem.reference, currents)) {
    // The surge impedance loading turns the voltage by the line's electrical length.
    const double turn = problem.line.omega * problem.line.travel_time(problem.line.length);
    fault.voltage_size = {0, 0.3 * turn};
    fault.voltage_angle = essential({0, 0.8 * turn});
  }
}

FaultUnknowns<Prior> fault_priors(const Problem& problem, const Hypothesis& hypothesis) {
  FaultUnknowns<Prior> fault;
  // The place has no preferred value. Its deviation only keeps the equations regular.
  fault.place = essential({0.5, 5, 0, 1});
  fault.resistance = essential(not_negative(5, resistance_unit, 2.5));
  if (hypothesis.kind.phases == 2 && hypothesis.kind.is_grounded)
    fault.ground_resistance = essential(not_negative(2, resistance_unit, 2.5));
  if (hypothesis.is_stroke) {
    // A usual stroke has 30 kA, a tail of 70 us and a channel of 400 ohm.
    fault.resistance = essential(not_negative(400, resistance_unit, 2.5));
    fault.charge = essential({0, 10});
    fault.tail = {std::log(70e-6), 1};
  }
  add_fault_voltage(problem, hypothesis.side, fault);
  return fault;
}

}  // namespace

Priors priors_of(const Problem& problem, const Hypothesis& hypothesis) {
  Priors priors;
  add_line(problem, priors);
  if (!problem.network) priors.transfer = not_negative(0, transfer_unit, 1.5);
  priors.fault = fault_priors(problem, hypothesis);
  for (std::size_t end = 0; end < 2; ++end) priors.buses.at(end) = bus_priors(problem, end);
  for (std::size_t end = 0; end < problem.ends.size(); ++end) {
    priors.sensors.at(end) = sensor_priors(problem, end);
    // A fault near a zero of the voltage is detected late.
    const double interval = problem.ends[end].interval;
    priors.arrivals.at(end) = essential({0, interval + 0.03 / problem.ends[end].frequency});
  }
  if (hypothesis.kind.is_grounded) return priors;
  const auto fix = [](auto&... unknowns) { ((unknowns.deviation = 0), ...); };
  auto& [inductance, speed, resistance, dispersion, corner] = priors.ground;
  fix(inductance, speed, resistance, dispersion, corner);
  for (BusUnknowns<Prior>& bus : priors.buses)
    fix(bus.ground.reactance, bus.ground.damping, bus.ground.conductance);
  return priors;
}

// The first wave arrives between the onset and the next sample, unless the onset was found late.
Values expected_values(const Problem& problem, const Hypothesis& hypothesis) {
  std::array<double, unknown_count> centres{};
  std::ranges::transform(listed(priors_of(problem, hypothesis)), centres.begin(), &Prior::centre);
  Values values = named(centres);
  for (std::size_t end = 0; end < problem.ends.size(); ++end)
    values.arrivals.at(end) = problem.ends[end].interval / 2;
  return values;
}

}  // namespace bewley::fit
