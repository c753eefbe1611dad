// The load flow of a case, on its own positive-sequence data.
#pragma once

#include "simulation/cases/power_case.hpp"
#include "simulation/flow/flow_results.hpp"

namespace bewley {

/// It starts flat. Only if that fails does it start from the stored voltages, with a note. The
/// results have the case's buses and generators in their order. Throws NoLoadFlow if both fail.
[[nodiscard]] FlowResults flow_results(const PowerCase& data, bool has_limits);

}  // namespace bewley
