// Extended impedance-based location on a radial feeder, from the phasors at its head. R. H. Salim
// et al., "Extended fault-location formulation for power distribution systems", IEEE Trans. Power
// Delivery 24(2), 2009, as applied by P. Roni, 2025 (docs/papers/robusta.md).
//
// Voltage and current are propagated from section to section in the phase domain. At each point,
// the fault current is the line current minus the current of the loads downstream:
//
//   V(x) = V - x Z I,      If(x) = I(x) - Y_downstream(x) V(x)
//
// A resistive fault of any kind takes no reactive power, so the fault is where the sum of Im(V
// conj(If)) over its phases is zero. Each lateral may have such a place.
#pragma once

#include "locators/observation/observation.hpp"

namespace bewley {

[[nodiscard]] Estimate locate_on_feeder(Observation& observation);

}  // namespace bewley
