#include "models/equipment/shunt_reactor.hpp"

namespace bewley {

ShuntReactor ShuntReactor::read(const Field& field, const Context& context) {
  field.allow({"type", "bus", "phases", "voltage", "reactive_power", "x_over_r", "neutral"});
  const double voltage = field["voltage"].line_voltage(Sign::positive);
  const Field power = field["reactive_power"];
  const double reactance = voltage * voltage / power.real(Dimension::power, Sign::positive);
  const auto quality = field.find_real("x_over_r", Dimension::none, Sign::positive);
  ShuntReactor reactor{
      field["bus"].reference(),
      context.phases_of(field, {"bus"}),
      {quality ? reactance / *quality : 0, reactance / context.angular_frequency(power)}};
  if (const auto neutral = field.find("neutral"))
    reactor.neutral = read_impedance(*neutral, context);
  return reactor;
}

void ShuntReactor::expand(Assembly& assembly, PartIndex part) const {
  if (is_ground(bus.name)) bus.refuse("a reactor there would have no voltage");
  const Node star = neutral ? assembly.inner_node(part, "star") : ground;
  for (const Node node : assembly.connect(bus, phases))
    assembly.circuit.add_series(part, between(node, star), coil.resistance, coil.inductance);
  if (neutral)
    assembly.circuit.add_series(part, between(star, ground), neutral->resistance,
                                neutral->inductance);
}

}  // namespace bewley
