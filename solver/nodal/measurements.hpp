// The rows that complete a state once its unknown voltages are solved. All engines use them.
#pragma once

#include "solver/nodal/topology.hpp"

namespace bewley {

/// Appends the rows of the variables that the ideal elements fix.
void add_dependent_variables(const Topology& topology, Formulas& formulas, Rows& rows);

/// The rows of the waves that enter the lines, of the probes and of the watched quantities.
[[nodiscard]] Rows measurements(const Companion& companion, const Topology& topology,
                                Formulas& formulas);

}  // namespace bewley
