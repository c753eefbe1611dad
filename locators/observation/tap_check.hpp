// A method gives a distance along one path. Where something else is connected to that path, the
// same records may fit a fault that is not on it.
#pragma once

#include "locators/observation/observation.hpp"

namespace bewley {

/// Makes a located fault ambiguous if it may as well be on a branch, and external if it lies behind
/// the transformer of a tapped load.
void check_taps(Estimate& estimate, Observation& observation);

}  // namespace bewley
