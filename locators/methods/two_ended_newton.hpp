// Location from one sequence of both ends' phasors during the fault, with an unknown angle d
// between the clocks (Novosel, Hart, Udren and Garitty, 1996):
//
//   Vs exp(j d) - Vr + Z Ir = m Z (Is exp(j d) + Ir)
//
// m is real, which leaves a sin d + b cos d + c = 0 for Newton's method. Both ends are then carried
// to that place through the exact pi of their side, which compensates the shunt capacitance, and
// the same equation corrects m until it settles. There are two roots. The one is taken at which the
// fault is on the line and resistive, and at which the other sequence and the voltages before the
// fault agree too.
#pragma once

#include "locators/observation/observation.hpp"

namespace bewley {

enum class Sequence { positive, negative };

[[nodiscard]] Estimate locate_two_ended_newton(Observation& observation, Sequence sequence);

}  // namespace bewley
