// Writes controls for a circuit, and joins them to it: what they read, and what they drive.
#pragma once

#include <optional>

#include "models/assembly/assembly.hpp"
#include "models/controls/complex_value.hpp"

namespace bewley::control {

class CircuitWriter : public Writer {
 public:
  /// The assembly must stay where it is until finish() is called.
  explicit CircuitWriter(Assembly& assembly)
      : Writer(assembly.circuit.controls.program), assembly_(&assembly) {}

  [[nodiscard]] Assembly& assembly() { return *assembly_; }
  [[nodiscard]] Circuit& circuit() { return assembly_->circuit; }
  /// The time step. Without stepping no control runs, and any step will do.
  [[nodiscard]] double step() const {
    return assembly_->step == unstepped ? 1e-4 : assembly_->step;
  }

  [[nodiscard]] Value read(Probe probe);
  /// The peak phasor of the steady state, as in Reading::Phasor.
  [[nodiscard]] ComplexValue read_phasor(Probe probe, std::optional<double> frequency);
  /// 1 while the switch is closed, and otherwise 0.
  [[nodiscard]] Value read_position(std::size_t contact);

  /// A signal that `part` takes. The run is refused at that part if the signal is not finite.
  [[nodiscard]] Signal output(PartIndex part, const Value& value);
  /// The current leaves the port's nodes. It is zero in the steady state.
  void add_current_source(PartIndex part, Port port, const Value& current);
  /// It is zero in the steady state too.
  void add_voltage_source(PartIndex part, Port port, const Value& voltage);
  /// A resistance or a conductance. In the steady state it is `steady_resistance`, or else open.
  void add_controlled_branch(PartIndex part, Port port, ControlledValue::Kind kind,
                             const Value& value, std::optional<double> steady_resistance = {});

  /// A variable that closes the switch while it is positive, and gives `opening` while it is
  /// negative. At zero it leaves the switch to its own times.
  [[nodiscard]] Value add_command(std::size_t contact, Operation::Action opening);
  /// A variable that starts as false, and whose changes are events of the run.
  [[nodiscard]] Value add_flag(PartIndex part, std::string name);
  /// Offers a variable to a recorder of the part's signals.
  void offer(PartIndex part, Channel channel, const Value& variable);

 private:
  void add_source(PartIndex part, Port port, Source::Kind kind, const Value& value);

  Assembly* assembly_;
};

}  // namespace bewley::control
