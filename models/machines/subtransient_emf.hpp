// A synchronous machine as the voltage e behind a constant reactance X, which is the smaller of its
// two subtransient reactances. In per unit, with the axes of SynchronousMachine:
//
//   v = e - R i - (X / w) di/dt
//   e = -(1 / w) d(psi)/dt - j speed psi,    psi = stator flux - X i
//
// The flux psi changes slowly, so e can be predicted for a step. R and X are ordinary primitives,
// which the steady state, the phasor engine and the damping after an event all treat exactly.
//
// L. Wang and J. Jatskevich, "A voltage-behind-reactance synchronous machine model for the
// EMTP-type solution", IEEE Transactions on Power Systems 21(4), 2006.
#pragma once

#include <array>

#include "models/machines/axis.hpp"
#include "models/machines/shaft.hpp"

namespace bewley::machine {

/// In per unit of the machine's rating.
struct UnsaturatedMachine {
  std::array<AxisRatings, 2> axes;  ///< The direct axis, and then the quadrature axis.
  double inertia = 0;               ///< s: the constant H.
  double damping = 0;               ///< Torque over the deviation of the speed.
  double angular_frequency = 0;

  [[nodiscard]] double reactance() const {
    return std::min(axes[0].subtransient, axes[1].subtransient);
  }
};

/// Voltages and currents are space vectors in the frame that turns at the rated frequency. The
/// current leaves the machine.
class SubtransientEmf {
 public:
  SubtransientEmf(CircuitWriter& writer, const UnsaturatedMachine& data);

  /// From the phasors of the steady state. Returns the field voltage that holds it, as a share of
  /// the field voltage for the rated voltage at no load.
  [[nodiscard]] Value start(const ComplexValue& voltage, const ComplexValue& current,
                            const ComplexValue& negative_current) const;
  /// Takes the current of a solved step. `added_power` is what the governor adds to the first one.
  void solve(const ComplexValue& current, const Value& added_power) const;
  /// Returns e for the next step.
  [[nodiscard]] ComplexValue prepare(const Value& field_voltage) const;

  [[nodiscard]] Value torque() const;
  /// Per unit, less 1.
  [[nodiscard]] Value speed_deviation() const {
    return shaft_.deviation(0) * (1 / data_.angular_frequency);
  }
  /// The angle of the voltage that the field induces.
  [[nodiscard]] Value rotor_angle() const { return shaft_.angle(0) - full_turn / 4; }

 private:
  [[nodiscard]] ComplexValue flux_behind_reactance() const;

  CircuitWriter* writer_;
  UnsaturatedMachine data_;
  std::array<Axis, 2> axes_;
  Shaft shaft_;
  std::array<Value, 2> lagging_currents_;
  ComplexValue lead_;  ///< exp(j angle of the direct axis)
  ComplexValue flux_;
  Value field_voltage_;
};

}  // namespace bewley::machine
