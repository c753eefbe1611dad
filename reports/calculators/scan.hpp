// The tables of `bewley scan`. The scenario's faults are left out.
#pragma once

#include "reports/tables/result_table.hpp"
#include "simulation/scenario/scenario.hpp"

namespace bewley {

/// `settings` may have `from`, `to`, `drive`, `sequence`, `start`, `stop` and `points`. Gives the
/// tables "response" and "extremes".
[[nodiscard]] std::vector<ResultTable> scan(Scenario scenario, const Field& settings);

}  // namespace bewley
