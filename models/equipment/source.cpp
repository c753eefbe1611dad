#include "models/equipment/source.hpp"

#include <cmath>
#include <numbers>
#include "records/input/parameter.hpp"

namespace bewley {
namespace {

constexpr std::array<Parameter<PowerSource>, 1> parameters{
    {{"angle", &PowerSource::angle, Dimension::angle, Sign::any}}};

}  // namespace

bool PowerSource::set(std::string_view key, const Field& value) {
  return set_parameter<PowerSource>(parameters, key, value, *this);
}

PowerSource PowerSource::read(const Field& field, const Context& context) {
  field.allow({"type", "bus", "phases", "voltage", "angle", "frequency", "z1", "z2", "z0",
               "rated_voltage", "short_circuit_power", "x_over_r", "z0_over_z1"});
  field.exclude("z1", "short_circuit_power");
  field.exclude("z1", "x_over_r");
  field.exclude("z1", "rated_voltage");
  field.exclude("z0", "z0_over_z1");
  PowerSource source;
  source.bus = field["bus"].reference();
  source.phases = context.phases_of(field, {"bus"});
  source.voltage = field["voltage"].real(Dimension::voltage, Sign::not_negative);
  read_parameters<PowerSource>(field, parameters, source);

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

void PowerSource::expand(Assembly& assembly, PartIndex part) const {
  if (is_ground(bus.name)) bus.refuse("its other side is ground already");
  const Nodes terminals = assembly.connect(bus, phases);
  const Nodes inner = assembly.inner_nodes(part, "emf", phases);
  const double peak = std::numbers::sqrt2 * voltage / std::sqrt(static_cast<double>(phases));
  for (std::size_t k = 0; k < phases; ++k) {
    const double lag = 2 * std::numbers::pi / 3 * static_cast<double>(k);
    assembly.circuit.sources.push_back(
        {part, between(inner[k], ground), Source::Kind::voltage,
         Sinusoid{std::polar(peak, angle + assembly.source_angle - lag), frequency}});
  }
  if (negative && (negative->resistance != positive.resistance ||
                   negative->inductance != positive.inductance)) {
    assembly.circuit.negative_sequences.push_back(
        {assembly.circuit.inductors.size(), negative->resistance, negative->inductance});
    if (assembly.step != unstepped)
      assembly.note(part, "is stepped with z1 for z2; only phasors can tell them apart");
  }
  assembly.add_balanced_series(part, between(inner, terminals), positive, zero);
}

}  // namespace bewley
