// The admittance matrix of the continuous circuit at one frequency, for a calculation that adds
// equations of its own. The ideal elements are already eliminated:
//
//   admittances u = injected,    node voltage = weights u + fixed
#pragma once

#include <vector>

#include "records/base/constants.hpp"
#include "solver/circuit/circuit.hpp"
#include "solver/phasor/sparse_lu.hpp"

namespace bewley {

struct NodalMatrix {
  struct NodeVoltage {
    Form weights;   ///< Of the unknowns.
    Complex fixed;  ///< The part that ideal sources give.
  };

  std::vector<MatrixEntry<Complex>> admittances;
  std::vector<Complex> injected;  ///< Per unknown, the peak current from the circuit's own sources.
  std::vector<NodeVoltage> nodes;
};

/// The switches stand as at the start. Sources of any other frequency are zero.
[[nodiscard]] NodalMatrix nodal_matrix(const Circuit& circuit, double frequency);

}  // namespace bewley
