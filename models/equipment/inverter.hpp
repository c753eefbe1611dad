// A grid-following inverter, averaged over its switching. It is a controlled current source with
// three wires, and it starts from the load flow. In per unit of its rating:
//
//   reactive current      Iq = Q(0) / V(0) + voltage_support (V(0) - |V1|), beyond a dead band
//   negative sequence     I2 = 0, or j negative_gain V2 as from a reactance
//   active current        Ip = P(0) / |V1|
//   limit                 |I1| + |I2| <= current_limit, where Iq and I2 come before Ip
//
// Two filters that turn in opposite senses find V1 and V2, and a phase-locked loop follows V1. Each
// current follows its reference with one lag. No phase can then exceed the limit.
//
// A conductance across the terminals stands for the converter's output admittance and its filter.
// The source supplies that conductance at the power frequency. It rises steeply at a high voltage,
// as the converter's diodes do.
//
// The references follow IEEE Std 2800-2022, 7.2.2.3. The filters: R. Teodorescu, M. Liserre and
// P. Rodriguez, Grid Converters for Photovoltaic and Wind Power Systems, 2011, chapter 8.
#pragma once

#include "models/assembly/assembly.hpp"

namespace bewley {

struct Inverter {
  Reference bus;
  Dispatch dispatch;
  Rating rating;
  double frequency = 0;         ///< Hz
  double current_limit = 1.2;   ///< Per unit.
  double voltage_support = 2;   ///< Reactive current over the fall of the voltage.
  double negative_gain = 0;     ///< Zero if the negative sequence is suppressed.
  double response_time = 2e-3;  ///< s, the time constant of the currents.

  [[nodiscard]] static Inverter read(const Field& field, const Context& context);
  void expand(Assembly& assembly, PartIndex part) const;
};

}  // namespace bewley
