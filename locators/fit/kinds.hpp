// The kinds of fault that are worth fitting. Each kind excites only some of the line's modes, so
// the share of the signals that lies outside those modes rules it out without a simulation.
#pragma once

#include <vector>

#include "locators/fit/fault_signals.hpp"
#include "locators/fit/hypothesis.hpp"

namespace bewley::fit {

/// From the signals up to `duration` after the onset. Never empty. All are on the line.
[[nodiscard]] std::vector<Hypothesis> plausible_kinds(const FaultSignals& signals, double duration);

}  // namespace bewley::fit
