// The load flow of a scenario. It is solved on the network's own primitives, with all three phases,
// so it needs no second model of any equipment. A source or a load holds its positive sequence.
#pragma once

#include <set>

#include "simulation/scenario/network.hpp"

namespace bewley {

struct FlowLog {
  int iterations = 0;
  double mismatch = 0;  ///< pu
  std::set<PartIndex> at_limit;
};

/// Gives the network its `operating_points`, if any component has a Dispatch. Throws NoLoadFlow if
/// there is no solution.
FlowLog solve_load_flow(Network& network);

/// Refuses a line between two base voltages, and a winding that is far from the base of its bus.
void check_bases(const Network& network);

}  // namespace bewley
