// The nominal voltage of each bus of a scenario, and the shift that vector groups give it.
#pragma once

#include "simulation/scenario/network.hpp"

namespace bewley {

struct BusLevel {
  /// V RMS, line to line, or to ground on a single-phase bus. Zero if unknown.
  double voltage = 0;
  double shift = 0;  ///< rad, by which the vector groups make it lead the slack.
};

/// A bus has its base voltage. Without one, it takes the rating of the equipment that it reaches
/// without passing a transformer.
[[nodiscard]] ByName<BusLevel> bus_levels(const Network& network, const Assembly& assembly);

}  // namespace bewley
