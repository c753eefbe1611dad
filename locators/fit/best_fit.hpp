// Chooses how the network behind the recorders is modelled. A model that knows more gives a
// narrower interval. So the next model is tried only if the earlier ones leave too much of the
// record unexplained:
//
//   1. the scenario's network, if there is one;
//   2. a source and a conductance behind each end;
//   3. the same, with the loop equation in place of the bus voltages.
//
// These models are fitted to the first samples, without smoothing (the "sharp" view). If the best
// fit does not match the echoes, the whole fault is smoothed and fitted again. That second fit
// checks the first one, or replaces it. A CCVT hardly distorts the smoothed signals.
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
