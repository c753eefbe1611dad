// Extended impedance-based location on a radial feeder, from the phasors at its head (after Salim
// et al., 2009). Voltage and current are carried from section to section in the phase domain. At
// each point the loads beyond it take what that voltage gives them, and the rest is the fault's:
//
//   V(x) = V - x Z I,      If(x) = I(x) - Y_beyond(x) V(x)
//
// A resistive fault of any kind takes no reactive power, so it is where the sum of
// Im(V conj(If)) over its phases is zero. Each lateral may have such a place.
#pragma once

#include "locators/observation/observation.hpp"

namespace bewley {

[[nodiscard]] Estimate locate_on_feeder(Observation& observation);

}  // namespace bewley
