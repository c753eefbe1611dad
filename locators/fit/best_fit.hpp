// Chooses how the network behind the recorders is modelled. The closest model gives the narrowest
// interval, so a freer one is tried only if the closer ones leave too much of the record
// unexplained:
//
//   1. the scenario's network, if there is one;
//   2. a source and a conductance behind each end;
//   3. the same, with the loop equation in place of the bus voltages.
//
// These fit a sharp view of the first samples. If the best of them does not follow the echoes, a
// smoothed view of the whole fault checks it, or takes its place. A CCVT hardly distorts that view.
#pragma once

#include <memory>

#include "locators/fit/search.hpp"

namespace bewley::fit {

struct Fit {
  std::shared_ptr<const Problem> problem;
  Resolution resolution;
  std::vector<Minimum> minima;  ///< The best is first. Empty if no simulation is finite.
};

[[nodiscard]] Fit best_fit(const LineData& line, const std::vector<FaultSignals>& ends);

}  // namespace bewley::fit
