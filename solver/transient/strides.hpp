// Regular steps for one run, with consecutive steps in the vector lanes.
//
// The waves that arrive on the lines are known in advance for the shortest delay. Everything
// without memory is therefore computed for many steps at once. Each subsystem with memory crosses
// several steps, a stride, in one matrix product.
#pragma once

#include "solver/transient/run.hpp"

namespace bewley {

/// Steps until the run meets an event or its end. Its model must have a stride plan.
void step_in_strides(Run& run);

}  // namespace bewley
