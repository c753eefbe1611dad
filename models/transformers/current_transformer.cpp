#include "models/transformers/current_transformer.hpp"

namespace bewley {

CurrentTransformer CurrentTransformer::read(const Field& field, const Context& context) {
  field.allow({"ratio", "burden", "resistance", "curve", "knee_voltage", "knee_current",
               "saturated_inductance", "remanence"},
              SeriesPlace::keys);
  const auto [primary, secondary] = field["ratio"].ratio();
  CurrentTransformer transformer{SeriesPlace::read(field, context),
                                 {primary, secondary},
                                 read_impedance(field["burden"], context)};
  transformer.load.resistance +=
      field.find_real("resistance", Dimension::resistance, Sign::not_negative).value_or(0);
  if (transformer.load.resistance == 0) field["burden"].refuse("it must have some resistance");
  // A protection core draws about a per cent of its rated current at the knee, and its iron is
  // ten thousand times as permeable as air.
  transformer.core = SaturableCore::read_secondary(field, context, transformer.place.phases,
                                                   secondary / 100, 1e-4);
  return transformer;
}

void CurrentTransformer::expand(Assembly& assembly, PartIndex part) const {
  Circuit& circuit = assembly.circuit;
  const auto [near, far] = place.connect(assembly, part);
  CurrentSensor& sensor = assembly.current_sensors[circuit.parts[part].name] = {
      assembly.connect(place.from, place.phases), {}, ratio};
  for (std::size_t phase = 0; phase < place.phases; ++phase) {
    const Node winding = assembly.inner_node(part, "secondary");
    const Node burden = load.inductance > 0 ? assembly.inner_node(part, "burden") : ground;
    // The secondary's node comes first, so that its voltage stays an unknown of the equations.
    // If it were computed as the difference of two line voltages, it would lose seven digits.
    Port tie{{winding, -ratio.secondary / ratio.primary}};
    add_scaled(tie, between(near[phase], far[phase]), 1);
    circuit.add_series(part, std::move(tie), 0, 0);
    circuit.add_series(part, between(winding, burden), load.resistance, 0);
    if (burden != ground) circuit.add_series(part, between(burden, ground), 0, load.inductance);
    if (core) core->add(circuit, part, between(winding, ground), phase);
    add_scaled(sensor.outputs.emplace_back(), between(winding, burden), 1 / load.resistance);
  }
}

}  // namespace bewley
