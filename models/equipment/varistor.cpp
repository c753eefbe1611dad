#include "models/equipment/varistor.hpp"

#include "models/assembly/characteristic.hpp"

namespace bewley {

Varistor Varistor::read_resistor(const Field& field, const Context& context) {
  field.allow({"type", "from", "to", "phases", "curve"});
  return {read_ends(field, context),
          Curve::through(read_points(field["curve"], Dimension::voltage))};
}

Varistor Varistor::read_arrester(const Field& field, const Context& context) {
  field.allow({"type", "from", "to", "phases", "curve", "voltage", "current", "exponent"});
  return {read_ends(field, context), read_arrester_curve(field)};
}

void Varistor::expand(Assembly& assembly, PartIndex part) const {
  for (Port& port : assembly.connect_across(from, to, phases))
    assembly.circuit.add_nonlinear_resistor(part, std::move(port), curve);
}

}  // namespace bewley
