#include "models/controls/circuit_writer.hpp"

#include <utility>

namespace bewley::control {

Value CircuitWriter::read(Probe probe) {
  const Value reading = variable();
  circuit().controls.readings.push_back({std::move(probe), reading.signal()});
  return reading;
}

ComplexValue CircuitWriter::read_phasor(Probe probe, std::optional<double> frequency) {
  static_cast<void>(read(std::move(probe)));
  const ComplexValue phasor{variable(), variable()};
  circuit().controls.readings.back().phasor = {frequency, phasor.real.signal(),
                                               phasor.imaginary.signal()};
  return phasor;
}

Value CircuitWriter::read_position(std::size_t contact) {
  const Value position = variable();
  circuit().controls.positions.push_back({contact, position.signal()});
  return position;
}

Signal CircuitWriter::output(PartIndex part, const Value& value) {
  return circuit().controls.outputs.emplace_back(Controls::Output{signal_of(value), part}).signal;
}

void CircuitWriter::add_source(PartIndex part, Port port, Source::Kind kind, const Value& value) {
  circuit().sources.push_back(
      {part, std::move(port), kind,
       Pulse{.shape = {Surge::Shape::step, 1}, .factor = output(part, value)}});
}

void CircuitWriter::add_current_source(PartIndex part, Port port, const Value& current) {
  add_source(part, std::move(port), Source::Kind::current, current);
}

void CircuitWriter::add_voltage_source(PartIndex part, Port port, const Value& voltage) {
  add_source(part, std::move(port), Source::Kind::voltage, voltage);
}

Value CircuitWriter::add_command(std::size_t contact, Operation::Action opening) {
  const Value command = variable();
  circuit().controls.commands.push_back({contact, command.signal(), false, opening});
  return command;
}

Value CircuitWriter::add_flag(PartIndex part, std::string name) {
  const Value flag = variable();
  circuit().controls.flags.push_back({flag.signal(), part, std::move(name)});
  return flag;
}

void CircuitWriter::offer(PartIndex part, Channel channel, const Value& variable) {
  assembly_->signals[circuit().parts[part].name].push_back(
      {std::move(channel), SignalProbe{output(part, variable)}});
}

// Compensation takes the linear part out again exactly, so its value only affects the rounding.
void CircuitWriter::add_controlled_branch(PartIndex part, Port port, ControlledValue::Kind kind,
                                          const Value& value,
                                          std::optional<double> steady_resistance) {
  constexpr double any_resistance = 100;
  if (!steady_resistance) {
    const Node inner = assembly_->inner_node(part, "drop");
    port.push_back({inner, -1});
    circuit().switches.push_back({.part = part,
                                  .port = std::exchange(port, between(inner, ground)),
                                  .operations = {{Operation::Action::close, {}}},
                                  .is_internal = true});
  }
  const Curve::Point point{steady_resistance.value_or(any_resistance), 1};
  circuit().add_nonlinear_resistor(part, std::move(port), Curve::through({&point, 1})).control =
      ControlledValue{kind, output(part, value)};
}

}  // namespace bewley::control
