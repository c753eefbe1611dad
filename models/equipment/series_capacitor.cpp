#include "models/equipment/series_capacitor.hpp"

#include "models/assembly/characteristic.hpp"

namespace bewley {

SeriesCapacitor SeriesCapacitor::read(const Field& field, const Context& context) {
  field.allow({"capacitance", "reactance", "arrester"}, SeriesPlace::keys);
  field.exclude("capacitance", "reactance");
  const auto reactance = field.find("reactance");
  if (!reactance && !field.find("capacitance")) field.lacks(R"(a "capacitance" or a "reactance")");
  SeriesCapacitor bank{SeriesPlace::read(field, context),
                       reactance
                           ? 1 / (context.angular_frequency(*reactance) *
                                  reactance->real(Dimension::resistance, Sign::positive))
                           : field["capacitance"].real(Dimension::capacitance, Sign::positive)};
  if (const auto arrester = field.find("arrester")) {
    arrester->allow({"curve", "voltage", "current", "exponent"});
    bank.arrester = read_arrester_curve(*arrester);
  }
  return bank;
}

void SeriesCapacitor::expand(Assembly& assembly, PartIndex part) const {
  const auto [near, far] = place.connect(assembly, part);
  for (const Port& port : between(near, far)) {
    assembly.circuit.add_capacitance(part, port, capacitance);
    if (arrester) assembly.circuit.add_nonlinear_resistor(part, port, *arrester);
  }
}

}  // namespace bewley
