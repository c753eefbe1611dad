// Newton's load flow in polar form (W. F. Tinney and C. E. Hart, "Power flow solution by Newton's
// method", IEEE Transactions on Power Apparatus and Systems PAS-86(11), 1967).
//
// The unknowns are the voltages of the buses with devices. The linear network stays in each step's
// equations as it is, so they are as sparse as the network. A step is halved until it lowers the
// mismatches. With limits, a PV bus that passes one keeps that reactive power, and holds its
// voltage again if it can.
#pragma once

#include "simulation/flow/flow_problem.hpp"

namespace bewley {

/// Throws NoLoadFlow if it finds no solution.
[[nodiscard]] FlowSolution solve_flow(const FlowProblem& problem);

}  // namespace bewley
