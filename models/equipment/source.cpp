#include "models/equipment/source.hpp"

#include <cmath>
#include <numbers>
#include "records/input/parameter.hpp"

namespace bewley {
namespace {

constexpr std::array<Parameter<PowerSource>, 1> parameters{
    {{"angle", &PowerSource::angle, Dimension::angle, Sign::any}}};

void read_voltage(const Field& field, const Context& context, PowerSource& source) {
  if (const auto flow = field.find("flow")) {
    if (source.phases == 1) flow->refuse("the load flow takes only sources with three phases");
    field.exclude("flow", "frequency");
    source.dispatch = Dispatch::read(field, context);
    source.voltage = source.dispatch->regulated ? 0 : source.dispatch->voltage;
    if (source.voltage == 0 && field.find("short_circuit_power") && !field.find("rated_voltage"))
      field.lacks(R"(the "rated_voltage" of its short-circuit power)");
    return;
  }
  for (const std::string_view key : {"power", "reactive_power", "reactive_limits", "regulates"}) {
    if (const auto given = field.find(key)) given->refuse(R"(that needs "flow": slack, pv or pq)");
  }
  source.voltage = source.phases == 3
                       ? field["voltage"].line_voltage(Sign::not_negative)
                       : field["voltage"].real(Dimension::voltage, Sign::not_negative);
  read_parameters<PowerSource>(field, parameters, source);
}

}  // namespace

bool PowerSource::set(std::string_view key, const Field& value) {
  return !dispatch && set_parameter<PowerSource>(parameters, key, value, *this);
}

PowerSource PowerSource::read(const Field& field, const Context& context) {
  field.allow({"type", "bus", "phases", "frequency", "z1", "z2", "z0", "rated_voltage",
               "short_circuit_power", "x_over_r", "z0_over_z1"},
              Dispatch::keys);
  field.exclude("z1", "short_circuit_power");
  field.exclude("z1", "x_over_r");
  field.exclude("z1", "rated_voltage");
  field.exclude("z0", "z0_over_z1");
  PowerSource source;
  source.bus = field["bus"].reference();
  source.phases = context.phases_of(field, {"bus"});
  read_voltage(field, context, source);
  // Reactances are at the scenario's frequency or, if it has none, at the source's own frequency.
  const auto own_frequency = field.find_real("frequency", Dimension::frequency, Sign::positive);
  const Context rated{context.frequency ? context.frequency : own_frequency};
  if (!rated.frequency) field.lacks("a \"frequency\", its own or the scenario's");
  source.frequency = own_frequency.value_or(*rated.frequency);

  if (const auto power = field.find_real("short_circuit_power", Dimension::power, Sign::positive)) {
    const double rating = field.find_real("rated_voltage", Dimension::voltage, Sign::positive)
                              .value_or(source.voltage);
    const std::complex<double> impedance =
        std::polar(rating * rating / *power,
                   std::atan(field["x_over_r"].real(Dimension::none, Sign::not_negative)));
    source.positive = {impedance.real(), impedance.imag() / rated.angular_frequency(field)};
  } else if (const auto impedance = field.find("z1")) {
    source.positive = read_impedance(*impedance, rated);
  } else {
    field.lacks(R"("z1" (0 ohm for an ideal source), or "short_circuit_power" and "x_over_r")");
  }
  if (const auto impedance = field.find("z0")) {
    source.zero = read_impedance(*impedance, rated);
  } else {
    const double ratio =
        field.find_real("z0_over_z1", Dimension::none, Sign::not_negative).value_or(1);
    source.zero = {ratio * source.positive.resistance, ratio * source.positive.inductance};
  }
  if (const auto impedance = field.find("z2")) {
    source.negative = read_impedance(*impedance, rated);
    if (source.phases == 1) impedance->refuse("the source has one phase");
    if (source.negative->inductance == 0 || source.positive.inductance == 0)
      impedance->refuse("both it and z1 must then have a reactance");
  }
  return source;
}

Complex PowerSource::positive_impedance() const {
  return {positive.resistance, full_turn * frequency * positive.inductance};
}

void PowerSource::add_impedances(Assembly& assembly, PartIndex part,
                                 std::span<const Port> ports) const {
  if (negative && (negative->resistance != positive.resistance ||
                   negative->inductance != positive.inductance)) {
    assembly.circuit.negative_sequences.push_back(
        {assembly.circuit.inductors.size(), negative->resistance, negative->inductance});
    if (assembly.step != unstepped)
      assembly.note(part, "is stepped with z1 for z2; only phasors can tell them apart");
  }
  assembly.add_balanced_series(part, ports, positive, zero);
}

Complex PowerSource::add(Assembly& assembly, PartIndex part, const Nodes& returns) const {
  const Nodes terminals = assembly.connect(bus, phases);
  const Nodes inner = assembly.inner_nodes(part, "emf", phases);
  double peak = std::numbers::sqrt2 * voltage / std::sqrt(static_cast<double>(phases));
  double lead = angle + assembly.source_angle;
  if (dispatch) {
    const OperatingPoint point = assembly.operating_point(part).value();
    const Complex emf = point.voltage + positive_impedance() * point.current();
    peak = std::abs(emf);
    lead = std::arg(emf);
  }
  for (std::size_t k = 0; k < phases; ++k) {
    const double lag = full_turn / 3 * static_cast<double>(k);
    assembly.circuit.sources.push_back({part, between(inner[k], returns[k]), Source::Kind::voltage,
                                        Sinusoid{std::polar(peak, lead - lag), frequency}});
  }
  add_impedances(assembly, part, between(inner, terminals));
  return std::polar(peak, lead);
}

// For the load flow, the impedances stay as the path of the negative and zero sequences. An ideal
// source would short-circuit its bus, so a small resistance stands for it there.
void PowerSource::expand(Assembly& assembly, PartIndex part) const {
  if (is_ground(bus.name)) bus.refuse("its other side is ground already");
  if (!dispatch || assembly.operating_points) {
    add(assembly, part, Nodes(phases, ground));
    return;
  }
  PowerSource passive = *this;
  constexpr double small_resistance = 0.01;
  if (positive_impedance() == 0.0) passive.positive.resistance = small_resistance;
  passive.add_impedances(assembly, part, to_ground(assembly.connect(bus, phases)));
  assembly.flow_terminals.push_back({part, bus, *dispatch, 1.0 / passive.positive_impedance()});
}

}  // namespace bewley
