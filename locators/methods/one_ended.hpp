// Location from the phasors of one end. In the fault loop, the voltage at the fault is the fault
// resistance times the fault current, but the remote infeed is not measured. Each method assumes a
// current I that is in phase with the fault current, and finds the x at which
//
//   Im( V(x) conj(I) ) = 0,        with V(x) from the long-line equations.
//
//   reactance         I is the loop current, with residual compensation
//   takagi            I is the change in the aerial currents
//   modified-takagi   I is the zero-sequence current, corrected by the source angles if known
//   eriksson          I is the change over the distribution factor, from both source impedances
//   novosel           as eriksson, with the pre-fault load as the far end of a radial line
//
// `impedance` uses the magnitude of the loop impedance, as a simple distance relay does.
//
// IEEE Std C37.114, Guide for Determining Fault Location on AC Transmission and Distribution Lines.
// T. Takagi et al., "Development of a new type fault locator using the one-terminal voltage and
// current data", IEEE Trans. PAS 101(8), 1982.
// L. Eriksson, M. M. Saha and G. D. Rockefeller, "An accurate fault locator with compensation for
// apparent reactance in the fault resistance resulting from remote-end infeed", ibid. 104(2), 1985.
// D. Novosel et al., "Optimal fault location for transmission systems", ABB Review 8, 1994.
#pragma once

#include "locators/observation/observation.hpp"
#include "locators/phasors/one_ended_equation.hpp"

namespace bewley {

[[nodiscard]] Estimate locate_one_ended(Observation& observation, OneEnded method);

}  // namespace bewley
