// A resistor whose current is any odd, rising function of its voltage.
//
//   nonlinear-resistor   straight lines from the origin through its points
//   arrester             i = current (v / voltage)^exponent, or such a law from each point to the
//                        next; a straight line through the origin at the smallest currents
#pragma once

#include "models/assembly/assembly.hpp"

namespace bewley {

struct Varistor : BranchEnds {
  Curve curve;  ///< Current against voltage, in peak values.

  [[nodiscard]] static Varistor read_resistor(const Field& field, const Context& context);
  [[nodiscard]] static Varistor read_arrester(const Field& field, const Context& context);
  void expand(Assembly& assembly, PartIndex part) const;
};

}  // namespace bewley
