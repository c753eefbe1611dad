#include "models/equipment/generator.hpp"

#include <fmt/format.h>

#include "models/assembly/limits.hpp"
#include "models/controls/three_phase_meter.hpp"

namespace bewley {
namespace {

using control::ComplexValue;
using control::Stage;
using control::Value;
using Regulator = Generator::Regulator;

double per_unit(const Field& field, std::string_view key, double usual) {
  return field.find_real(key, Dimension::none, Sign::not_negative).value_or(usual);
}

// An axis without a transient reactance, as the q axis of salient poles, has one winding less.
machine::AxisRatings read_axis(const Field& field, char axis, const machine::AxisRatings& usual,
                               double angular_frequency) {
  const auto key = [axis](std::string_view pattern) {
    return fmt::format(fmt::runtime(pattern), axis);
  };
  const auto time = [&](std::string_view pattern) {
    return angular_frequency * field[key(pattern)].real(Dimension::time, Sign::positive);
  };
  machine::AxisRatings ratings = usual;
  ratings.synchronous = field[key("x{}")].real(Dimension::none, Sign::positive);
  ratings.transient = ratings.synchronous;
  if (axis == 'd' || field.find(key("x{}_transient"))) {
    const Field transient = field[key("x{}_transient")];
    ratings.transient = transient.real(Dimension::none, Sign::positive);
    if (ratings.transient > ratings.synchronous ||
        (axis == 'd' && ratings.transient == ratings.synchronous))
      transient.refuse("it must be less than " + key("x{}"));
    if (ratings.transient < ratings.synchronous) ratings.transient_time = time("t{}0_transient");
  }
  ratings.subtransient = per_unit(field, key("x{}_subtransient"), usual.subtransient);
  if (ratings.subtransient > ratings.transient || ratings.subtransient <= ratings.leakage)
    field.lacks(
        key("an x{0}_subtransient above the leakage xl, and not above x{0}_transient or x{0}"));
  if (field.find(key("t{}0_subtransient"))) ratings.subtransient_time = time("t{}0_subtransient");
  return ratings;
}

machine::UnsaturatedMachine read_machine(const Field& field, const Context& context) {
  const double angular_frequency = context.angular_frequency(field["rating"]);
  const double subtransient = field["xd_subtransient"].real(Dimension::none, Sign::positive);
  constexpr double usual_resistance = 0.003;
  constexpr double usual_leakage_share = 0.75;
  constexpr double usual_damper_time = 0.04;  // s
  const machine::AxisRatings usual{
      .resistance = per_unit(field, "ra", usual_resistance),
      .leakage = per_unit(field, "xl", usual_leakage_share * subtransient),
      .subtransient = subtransient,
      .subtransient_time = usual_damper_time * angular_frequency};
  return {{read_axis(field, 'd', usual, angular_frequency),
           read_axis(field, 'q', usual, angular_frequency)},
          field["inertia"].real(Dimension::time, Sign::positive),
          per_unit(field, "damping", 0),
          angular_frequency};
}

std::optional<Regulator> read_regulator(const std::optional<Field>& field,
                                        std::string_view gain_key, Regulator regulator) {
  if (!field) return std::nullopt;
  field->allow({gain_key, "time_constant", "limits"});
  if (const auto value = field->find_real(gain_key, Dimension::none, Sign::positive)) {
    if (gain_key == "droop" && *value >= 1)
      (*field)["droop"].refuse("it is a share; write it as 5 % or 0.05");
    regulator.gain = gain_key == "droop" ? 1 / *value : *value;
  }
  regulator.time_constant = field->find_real("time_constant", Dimension::time, Sign::positive)
                                .value_or(regulator.time_constant);
  if (const auto limits = field->find("limits"))
    regulator.limits = read_limits(*limits, Dimension::none);
  return regulator;
}

// The output of a regulator, which stays at its starting value if there is no regulator.
struct Regulated {
  Value first;
  Value present;

  void start(control::Writer& writer, const Value& value) const {
    writer.set(first, value);
    writer.set(present, first);
  }
  void advance(control::CircuitWriter& writer, const std::optional<Regulator>& regulator,
               const Value& error) const {
    if (!regulator) return;
    control::follow(writer, present, error * regulator->gain + first, writer.step(),
                    regulator->time_constant);
    writer.set(present, control::clamp(present, least(first, regulator->limits[0]),
                                       greatest(first, regulator->limits[1])));
  }
};

}  // namespace

Generator Generator::read(const Field& field, const Context& context) {
  field.allow({"type",
               "bus",
               "rating",
               "rated_voltage",
               "xd",
               "xq",
               "xd_transient",
               "xq_transient",
               "xd_subtransient",
               "xq_subtransient",
               "td0_transient",
               "tq0_transient",
               "td0_subtransient",
               "tq0_subtransient",
               "xl",
               "ra",
               "x0",
               "neutral",
               "inertia",
               "damping",
               "exciter",
               "governor"},
              Dispatch::keys);
  Generator generator{field["bus"].reference(), Dispatch::read(field, context), Rating::read(field),
                      read_machine(field, context), context.frequency.value()};
  const machine::AxisRatings& direct = generator.machine.axes[0];
  const SeriesImpedance neutral =
      field.find("neutral") ? read_impedance(field["neutral"], context) : SeriesImpedance{};
  const double ohms = generator.rating.impedance();
  generator.zero = {
      direct.resistance * ohms + 3 * neutral.resistance,
      per_unit(field, "x0", direct.leakage) * ohms / generator.machine.angular_frequency +
          3 * neutral.inductance};
  constexpr Regulator usual_exciter{20, 0.2, {0, 5}};
  constexpr Regulator usual_governor{20, 2, {0, 1}};
  generator.exciter = read_regulator(field.find("exciter"), "gain", usual_exciter);
  generator.governor = read_regulator(field.find("governor"), "droop", usual_governor);
  return generator;
}

PowerSource Generator::subtransient_source() const {
  const auto& [direct, quadrature] = machine.axes;
  const double henries = rating.impedance() / machine.angular_frequency;
  const double resistance = direct.resistance * rating.impedance();
  return {.bus = bus,
          .voltage = rating.voltage,
          .frequency = frequency,
          .positive = {resistance, direct.subtransient * henries},
          .zero = zero,
          .negative = SeriesImpedance{resistance, (direct.subtransient + quadrature.subtransient) /
                                                      2 * henries},
          .dispatch = dispatch};
}

// The steady state has a sinusoid for e. The controls add what e differs from it.
void Generator::expand(Assembly& assembly, PartIndex part) const {
  PowerSource source = subtransient_source();
  if (assembly.step == unstepped) return source.expand(assembly, part);
  source.positive.inductance = machine.reactance() * rating.impedance() / machine.angular_frequency;
  source.negative.reset();
  const Nodes returns = assembly.inner_nodes(part, "control", 3);
  add_controls(assembly, part, returns, source.add(assembly, part, returns));
}

void Generator::add_controls(Assembly& assembly, PartIndex part, const Nodes& returns,
                             Complex steady_emf) const {
  control::CircuitWriter writer(assembly);
  const Nodes& nodes = assembly.buses.find(bus.name)->second.nodes;
  const auto voltage = control::ThreePhaseMeter::of_voltages(writer, nodes, frequency);
  const auto current = control::ThreePhaseMeter::of_currents(writer, nodes, {part}, frequency);
  const double per_volt = 1 / rating.peak_voltage();
  const double per_ampere = -1 / rating.peak_current();
  const machine::SubtransientEmf emf(writer, machine);
  const Regulated field{writer.variable(), writer.variable()};
  const Regulated power{writer.variable(), writer.variable()};
  const Regulated measured{writer.variable(), writer.variable()};  // The terminal voltage.
  const ComplexValue synchronous = complex_variable(writer);
  const control::PhaseValues added{writer.variable(), writer.variable(), writer.variable()};
  for (std::size_t k = 0; k < 3; ++k)
    writer.add_voltage_source(part, between(returns[k], ground), added.at(k));
  const auto offer = [&](Channel channel, const Value& value) {
    const Value variable = writer.variable();
    writer.set(variable, value);
    writer.offer(part, std::move(channel), variable);
  };
  writer.append(Stage::start_equipment, [&] {
    const ComplexValue terminal = sequence_of(voltage.steady, 1) * per_volt;
    field.start(writer, emf.start(terminal, sequence_of(current.steady, 1) * per_ampere,
                                  sequence_of(current.steady, 2) * per_ampere));
    power.start(writer, emf.torque());
    measured.start(writer, terminal.modulus());
  });
  const std::size_t preparing = writer.append(Stage::prepare_first_step, [&] {
    set(writer, synchronous,
        ComplexValue::turn((writer.step_number() + 1) *
                           (machine.angular_frequency * writer.step())));
    const ComplexValue difference =
        (emf.prepare(field.present) * rating.peak_voltage() - ComplexValue::of(steady_emf)) *
        synchronous;
    for (std::size_t k = 0; k < 3; ++k) writer.set(added.at(k), phase_of(difference, k));
    offer({"frequency", "Hz"}, (emf.speed_deviation() + 1) * frequency);
    offer({"rotor_angle", "rad"}, emf.rotor_angle());
    offer({"field_voltage", "pu"}, field.present);
    offer({"mechanical_power", "W"}, power.present * rating.power);
  });
  writer.append(Stage::equipment, [&] {
    emf.solve(current.space_vector() * synchronous.conjugate() * per_ampere,
              power.present - power.first);
    constexpr double transducer_time = 0.02;  // s
    if (exciter)
      control::follow(writer, measured.present, voltage.space_vector().modulus() * per_volt,
                      writer.step(), transducer_time);
    field.advance(writer, exciter, measured.first - measured.present);
    power.advance(writer, governor, -emf.speed_deviation());
    writer.call(preparing);
  });
  writer.finish();
}

}  // namespace bewley
