#include "models/equipment/varistor.hpp"

#include "models/assembly/characteristic.hpp"

namespace bewley {
namespace {

Varistor read_ends(const Field& field, const Context& context) {
  return {field["from"].reference(), terminal_or_ground(field, "to"),
          context.phases_of(field, {"from", "to"})};
}

}  // namespace

Varistor Varistor::read_resistor(const Field& field, const Context& context) {
  field.allow({"type", "from", "to", "phases", "curve"});
  Varistor varistor = read_ends(field, context);
  varistor.curve = Curve::through(read_points(field["curve"], Dimension::voltage));
  return varistor;
}

Varistor Varistor::read_arrester(const Field& field, const Context& context) {
  field.allow({"type", "from", "to", "phases", "curve", "voltage", "current", "exponent"});
  Varistor varistor = read_ends(field, context);
  varistor.curve = read_arrester_curve(field);
  return varistor;
}

void Varistor::expand(Assembly& assembly, PartIndex part) const {
  for (Port& port : assembly.connect_across(from, to, phases))
    assembly.circuit.add_nonlinear_resistor(part, std::move(port), curve);
}

}  // namespace bewley
