#include "models/faults/dynamic_arc.hpp"

#include <fmt/format.h>

#include "models/controls/circuit_writer.hpp"
#include "records/input/parameter.hpp"

namespace bewley {

DynamicArc DynamicArc::read(const Field& field) {
  field.allow({"model", "length", "gradient", "resistance", "time_constant", "secondary_current",
               "elongation_time"});
  DynamicArc arc{field["length"].real(Dimension::length, Sign::positive)};
  if (const auto gradient = field.find("gradient"))
    arc.gradient = gradient->per_length(Dimension::voltage);
  if (const auto resistance = field.find("resistance"))
    arc.resistance =
        resistance->quantity().value == 0.0 ? 0 : resistance->per_length(Dimension::resistance);
  constexpr std::array<Parameter<DynamicArc>, 3> parameters{{
      {"time_constant", &DynamicArc::time_constant, Dimension::time, Sign::positive},
      {"secondary_current", &DynamicArc::secondary_current, Dimension::current, Sign::not_negative},
      {"elongation_time", &DynamicArc::elongation_time, Dimension::time, Sign::positive},
  }};
  read_parameters<DynamicArc>(field, parameters, arc);
  return arc;
}

// The conductance of a step comes from the current of the step before, so a step must be short
// beside the time constant.
void DynamicArc::add(Assembly& assembly, const ArcPlace& place) const {
  using control::Opcode;
  using control::Value;
  constexpr double least_steps = 5;
  if (time_constant < least_steps * assembly.step) {
    assembly.note(place.part,
                  fmt::format("needs a time.step of at most {} to follow its arc",
                              format_quantity(time_constant / least_steps, Dimension::time)));
  }
  control::CircuitWriter writer(assembly);
  const Port port = between(place.root, place.end);
  constexpr double first_conductance = 25;  // S m: the channel of the flashover, as at 25 kA.
  const Value conductance = writer.variable(first_conductance / length);
  constexpr double any_resistance = 100;
  writer.add_controlled_branch(place.part, port, ControlledValue::Kind::conductance, conductance,
                               any_resistance);
  const Value voltage = writer.read(VoltageProbe{port});
  const Value burns = writer.read_position(place.contact);
  const Value command = writer.add_command(place.contact, Operation::Action::open);
  const Value last_primary = writer.variable();
  writer.append(control::Stage::equipment, [&] {
    const Value current = magnitude(voltage * conductance);
    writer.set(last_primary,
               select(current > secondary_current || !burns, writer.time(), last_primary));
    const Value stretch = greatest((writer.time() - last_primary) / elongation_time, 1);
    const Value stationary = current / ((current * resistance + gradient) * stretch * length);
    const Value kept =
        apply(Opcode::exp, apply(Opcode::sqrt, stretch) * (-writer.step() / time_constant));
    writer.set(conductance, select(burns, (conductance - stationary) * kept + stationary,
                                   first_conductance / length));
    writer.set(command, select(conductance * stretch < extinction / length, -1, 0));
  });
  writer.finish();
}

}  // namespace bewley
