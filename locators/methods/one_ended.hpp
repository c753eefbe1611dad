// Location from the phasors of one end. In the fault's own loop, the voltage at the fault is its
// resistance times its current, of which the far end's share is not measured. Each method assumes a
// phase for that current, and finds the x at which
//
//   Im( V(x) conj(I) ) = 0,        with V(x) carried along the line by the long-line equations.
//
//   reactance         I is the loop's own current, with the residual compensation
//   takagi            I is the change in the aerial currents
//   modified-takagi   I is the zero-sequence current, turned by the sources' angles if known
//   eriksson          I is the change over its share of the whole, from both source impedances
//   novosel           the same, with the load before the fault as the far end of a radial line
//
// `impedance` takes the size of the loop's impedance, as a simple distance relay does.
#pragma once

#include "locators/observation/observation.hpp"

namespace bewley {

enum class OneEnded { impedance, reactance, takagi, modified_takagi, eriksson, novosel };

[[nodiscard]] Estimate locate_one_ended(Observation& observation, OneEnded method);

}  // namespace bewley
