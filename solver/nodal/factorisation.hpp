// The solution of the nodal equations G v = i, written out as rows. The ordering is AMD (Amestoy,
// Davis and Duff, SIAM Journal on Matrix Analysis and Applications 17(4), 1996).
#pragma once

#include "solver/nodal/topology.hpp"

namespace bewley {

/// Factorises G = L D L' in minimum-degree order. Appends the rows of the injections with the
/// forward substitution, and then those of the back substitution. Both work in the unknowns' slots.
/// Refuses a circuit whose impedances differ by more than the arithmetic can hold.
void add_substitutions(const Companion& companion, const Topology& topology, Formulas& formulas,
                       Rows& rows);

}  // namespace bewley
