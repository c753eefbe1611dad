// Finds the parts of a circuit that are joined to nothing. The usual cause is a misspelt bus.
#pragma once

#include "models/assembly/assembly.hpp"
#include "solver/model/model_cache.hpp"

namespace bewley {

/// Refuses a bus that no source reaches or that has no path to ground, with every switch closed,
/// and a source that stands apart from the rest. Notes a bus that floats while switches are open.
void check_connectivity(Assembly& assembly, const Companion& companion, ModelCache& cache);

}  // namespace bewley
