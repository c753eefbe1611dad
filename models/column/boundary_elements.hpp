// The capacitance matrix of axially symmetric conductors, by the boundary element method.
//
// Each strip carries a uniform charge q, and the potential is matched at its middle: P q = phi.
// With one conductor at 1 V and the others at 0 V, the charges give one column of the matrix. A
// ring of charge q gives the potential q / (4 pi epsilon M), where M is the arithmetic-geometric
// mean of the distances to its nearest and its farthest point. Image charges represent the ground.
//
// Method: R. F. Harrington, Field Computation by Moment Methods, 1968. Applied to a CVT by C.
// Xiang, X. Chen, H. Zhao, Z. Ren and G. Zhao, Complexity, 2021, doi:10.1155/2021/1155443.
#pragma once

#include <span>

#include "models/column/electrode.hpp"
#include "records/input/matrix.hpp"

namespace bewley {

struct CapacitanceMatrix {
  Matrix values;         ///< F. The nodal matrix by conductor, averaged with its transpose.
  double asymmetry = 0;  ///< The largest |Cij - Cji| / sqrt(Cii Cjj) before that averaging.
  std::size_t strips = 0;
};

/// Refuses electrodes of different conductors that touch, and electrodes that reach into the
/// ground. Conductor 0 is grounded, so it may stand on the ground.
[[nodiscard]] CapacitanceMatrix solve_capacitances(std::span<const Electrode> electrodes,
                                                   bool has_ground, int strips_per_edge);

}  // namespace bewley
