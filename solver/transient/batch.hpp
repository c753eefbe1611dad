// Regular steps for a batch of runs whose tapes have one shape. Each run takes one vector lane.
#pragma once

#include <span>

#include "solver/transient/run.hpp"

namespace bewley {

/// Steps until one of the runs meets an event or its end. There are at most widest_lanes() runs.
void step_in_batch(std::span<Run* const> runs);

}  // namespace bewley
