// The unknowns of the nodal equations, for one position of the switches.
//
// Each ideal element (a voltage source, a zero resistance, an ideal transformer) removes an unknown
// instead of adding one. The matrix that is left is symmetric and positive definite, so it is
// factorised without pivoting, and in the same order for every case of a sweep.
#pragma once

#include <utility>
#include <vector>

#include "solver/nodal/companion.hpp"

namespace bewley {

/// The nodes whose voltage nothing determines, with these switches closed.
[[nodiscard]] std::vector<Node> floating_nodes(const Companion& companion,
                                               const std::vector<bool>& closed);

/// The nodes that have no path to a source, even through lines and open switches.
[[nodiscard]] std::vector<Node> unfed_nodes(const Companion& companion);

/// The topology depends only on the circuit's structure.
struct Topology {
  /// Refuses a shorted voltage source, and a current source with no return path.
  Topology(const Companion& companion, const std::vector<bool>& closed);

  /// An element's voltage, split into unknowns (by their number) and source voltages (by slot).
  struct Voltage {
    Form unknown;
    Form given;
  };

  std::vector<bool> is_present;  ///< Per element. An open switch is not present.
  std::vector<Slot> unknowns;
  /// One node of each floating part. It keeps its last voltage, and no current flows to hold it
  /// there. By ATP's rules such a node is at zero, and this list is empty.
  std::vector<Slot> held;
  /// Each other variable, as a sum of unknowns and source voltages by slot.
  std::vector<std::pair<Slot, Form>> dependent;
  std::vector<Voltage> voltages;  ///< Per element; empty for an ideal one and for an open switch.
  /// Per ideal element, its current as a sum of the currents of ordinary elements.
  std::vector<Form> ideal_currents;
};

}  // namespace bewley
