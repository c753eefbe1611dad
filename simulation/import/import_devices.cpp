#include "simulation/import/import_devices.hpp"

#include <fmt/format.h>

namespace bewley {
namespace {

using Unit = PowerCase::Generator;

constexpr Complex usual_impedance{0.005, 0.2};
constexpr double usual_x_over_r = 40;
constexpr std::string_view usual_exciter = "exciter: {gain: 20, time_constant: 0.2 s}";

std::string dispatch_text(const ScenarioText& text, const Unit& unit) {
  const std::string voltage = "voltage: " + per_unit_text(unit.voltage);
  const std::string power = "power: " + text.power(unit.power.real(), "MW");
  if (unit.type == FlowType::pq)
    return fmt::format("flow: pq, {}, reactive_power: {}", power,
                       text.power(unit.power.imag(), "Mvar"));
  std::string keys =
      unit.type == FlowType::pv
          ? fmt::format("flow: pv, {}, {}", power, voltage)
          : fmt::format("flow: slack, {}, angle: {} deg, {}", voltage,
                        number_text(std::arg(text.data().buses[unit.bus].stored_voltage) / degree),
                        power);
  if (unit.regulated) keys += ", regulates: " + text.bus(*unit.regulated);
  const auto [lowest, highest] = unit.reactive_limits;
  if (std::isinf(lowest) && std::isinf(highest)) return keys;
  constexpr double no_limit = 1e4;
  return fmt::format("{}, reactive_limits: [{}, {}]", keys,
                     text.power(std::clamp(lowest, -no_limit, no_limit), "Mvar"),
                     text.power(std::clamp(highest, -no_limit, no_limit), "Mvar"));
}

// Many cases give every machine the system's base, and 9999 MW for no limit.
double estimated_rating(ScenarioText& text, const Unit& unit, Complex power) {
  text.use_rule(
      "A unit's rating is the largest of its MVA base, its highest power and 1.1 times its "
      "output.");
  constexpr double no_limit = 9e9;  // W
  const double base = text.data().base_power;
  const double rating =
      std::max({unit.rating, unit.largest_power * base < no_limit ? unit.largest_power : 0,
                1.1 * std::abs(power) / base});
  return rating > 0 ? round_to_digits(rating, 3) : 1;
}

void add_source(ScenarioText& text, const Unit& unit, const std::string& start, Complex power) {
  text.use_rule("A source is grounded, with the same impedance in each sequence.");
  if (unit.impedance && unit.impedance->real() > 0) {
    text.add(unit.name, fmt::format("type: source, {}, z1: {}", start,
                                    per_unit_text(*unit.impedance / unit.rating)));
    return;
  }
  text.use_rule(unit.impedance
                    ? "A source whose reactance is given has an X/R of 40."
                    : "A source without a reactance in the case has 0.005+0.2j pu on its rating.");
  const Complex impedance =
      unit.impedance
          ? Complex(unit.impedance->imag() / usual_x_over_r, unit.impedance->imag()) / unit.rating
          : usual_impedance / estimated_rating(text, unit, power);
  text.add(unit.name, "type: source, " + start, "z1: " + per_unit_text(impedance, 5));
}

// The case's source reactance is the subtransient one, and the transient ones must lie above it.
std::string typical_machine(ScenarioText& text, const Unit& unit, const MachineDynamics& machine,
                            Complex power) {
  text.use_rule(
      "A generator without dynamic data is a typical turbine generator, with the case's reactance "
      "if it has one.");
  const double rating = estimated_rating(text, unit, power);
  const double subtransient =
      unit.impedance ? unit.impedance->imag() * rating / unit.rating : usual_impedance.imag();
  const double scale = std::max(1.0, subtransient / usual_impedance.imag());
  const auto scaled = [scale](double reactance) { return number_text(reactance * scale, 4); };
  constexpr double usual_inertia = 4;  // s
  return fmt::format(
      "rating: {}, xd_subtransient: {}, xd: {}, xq: {}, xd_transient: {}, xq_transient: {}, "
      "td0_transient: 6 s, tq0_transient: 0.5 s, inertia: {} s",
      text.power(rating, "MVA"), number_text(subtransient, 4), scaled(1.8), scaled(1.7),
      scaled(0.3), scaled(0.55),
      number_text(machine.inertia && unit.rating > 0 ? *machine.inertia * unit.rating / rating
                                                     : usual_inertia,
                  4));
}

void add_machine(ScenarioText& text, const Unit& unit, const MachineDynamics& machine,
                 const std::string& start, Complex power) {
  text.use_rule(
      "A generator is solidly grounded. It has a typical exciter and governor, and the defaults "
      "for what is not stated.");
  constexpr double usual_droop = 0.05;
  constexpr double highest_droop = 0.99;
  const std::string regulators =
      fmt::format("{}, governor: {{droop: {} %, time_constant: 2 s}}", usual_exciter,
                  number_text(100 * std::min(highest_droop, machine.droop.value_or(usual_droop))));
  if (machine.values.empty() || unit.rating == 0) {
    text.add(unit.name, "type: generator, " + start,
             typical_machine(text, unit, machine, power) + ", " + regulators);
    return;
  }
  std::string given =
      fmt::format("type: generator, {}, rating: {}", start, text.power(unit.rating, "MVA"));
  for (const auto& [key, value] : machine.values)
    given += fmt::format(", {}: {}{}", key, number_text(value),
                         key[0] == 't' || key == "inertia" ? " s" : "");
  text.add(unit.name, given, regulators);
}

}  // namespace

void add_generators(ScenarioText& text, const FlowResults& solved,
                    std::span<const MachineDynamics> machines) {
  const std::vector<Unit>& units = text.data().generators;
  for (std::size_t k = 0; k < units.size(); ++k) {
    const Unit& unit = units[k];
    const Complex power = solved.sources[k].power;
    const std::string start =
        fmt::format("bus: {}, {}", text.bus(unit.bus), dispatch_text(text, unit));
    if (machines.empty()) {
      add_source(text, unit, start, power);
    } else if ((unit.is_inverter || machines[k].is_inverter) && machines[k].values.empty() &&
               unit.type != FlowType::slack) {
      text.use_rule("A wind or solar unit is an inverter with the default controls.");
      text.add(unit.name, "type: inverter, " + start,
               fmt::format("rating: {}, current_limit: 1.2 pu",
                           text.power(estimated_rating(text, unit, power), "MVA")));
    } else {
      add_machine(text, unit, machines[k], start, power);
    }
  }
}

// An impedance that gives power would be unstable, so a weak source gives that power.
void add_loads_and_shunts(ScenarioText& text, const FlowResults& solved) {
  const auto add = [&](std::size_t bus, Complex power) {
    const std::string& name = text.bus(bus);
    if (power.real() >= 0) {
      text.add("load_" + name,
               fmt::format("type: load, bus: {}, power: {}, reactive_power: {}", name,
                           text.power(power.real(), "MW"), text.power(power.imag(), "Mvar")));
      return;
    }
    text.use_rule("A negative load is a source with 0.1+1j pu on its own power.");
    text.add("infeed_" + name,
             fmt::format("type: source, bus: {}, flow: pq, power: {}, reactive_power: {}", name,
                         text.power(-power.real(), "MW"), text.power(-power.imag(), "Mvar")),
             "z1: " + per_unit_text(Complex(0.1, 1) / std::abs(power), 4));
  };
  for (const auto& [bus, parts] : text.data().loads) {
    const double size = solved.buses[bus].per_unit.value();
    if (parts[1] != 0.0 || parts[2] != 0.0) {
      text.use_rule(
          "A load that depends on the voltage has its power in the case's own load flow.");
      text.comment("estimated: the power of the next load");
    }
    if (const Complex power = parts[0] + size * (parts[1] + size * parts[2]); power != 0.0)
      add(bus, power);
  }
  for (const auto& [bus, admittance] : text.data().shunts) {
    text.add_shunt(bus, {std::max(0.0, admittance.real()), admittance.imag()});
    if (admittance.real() < 0)
      add(bus, admittance.real() * std::pow(solved.buses[bus].per_unit.value(), 2));
  }
}

}  // namespace bewley
