#include "models/equipment/branch.hpp"

namespace bewley {

Branch Branch::read_resistor(const Field& field, const Context& context) {
  field.allow({"resistance", "type", "from", "to", "phases"});
  Branch branch{read_ends(field, context)};
  branch.series.resistance = field["resistance"].real(Dimension::resistance, Sign::not_negative);
  return branch;
}

Branch Branch::read_inductor(const Field& field, const Context& context) {
  field.allow({"inductance", "resistance", "type", "from", "to", "phases"});
  Branch branch{read_ends(field, context)};
  branch.series = {
      field.find_real("resistance", Dimension::resistance, Sign::not_negative).value_or(0),
      field["inductance"].real(Dimension::inductance, Sign::not_negative)};
  return branch;
}

Branch Branch::read_capacitor(const Field& field, const Context& context) {
  field.allow({"capacitance", "type", "from", "to", "phases"});
  Branch branch{read_ends(field, context)};
  branch.capacitance = field["capacitance"].real(Dimension::capacitance, Sign::not_negative);
  return branch;
}

Branch Branch::read_bus_capacitance(const Field& field, const Context& context) {
  field.allow({"type", "bus", "phases", "capacitance"});
  Branch branch{{field["bus"].reference(), terminal_or_ground(field, "to"),
                 context.phases_of(field, {"bus"})}};
  branch.capacitance = field["capacitance"].real(Dimension::capacitance, Sign::not_negative);
  return branch;
}

void Branch::expand(Assembly& assembly, PartIndex part) const {
  for (Port& port : assembly.connect_across(from, to, phases)) {
    if (capacitance) {
      assembly.circuit.add_capacitance(part, std::move(port), *capacitance);
    } else {
      assembly.circuit.add_series(part, std::move(port), series.resistance, series.inductance);
    }
  }
}

}  // namespace bewley
