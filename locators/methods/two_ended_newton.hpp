// D. Novosel, D. G. Hart, E. Udren and J. Garitty, "Unsynchronized two-terminal fault location
// estimation", IEEE Trans. Power Delivery 11(1), 1996, as applied by R. Syahputra
// (docs/papers/unsynchronised.md). For one sequence, with an unknown angle d between the clocks,
//
//   Vs exp(j d) - Vr + Z Ir = m Z (Is exp(j d) + Ir)
//
// The per-unit distance m is real, which gives a sin d + b cos d + c = 0 for Newton's method. Both
// ends' phasors are then propagated to m by the exact pi, which compensates the shunt capacitance,
// and m is corrected until it converges. Of the two roots, the method takes the one that gives a
// resistive fault on the line, and that also fits the other sequence and the pre-fault voltages.
#pragma once

#include "locators/observation/observation.hpp"

namespace bewley {

enum class Sequence { positive, negative };

[[nodiscard]] Estimate locate_two_ended_newton(Observation& observation, Sequence sequence);

}  // namespace bewley
