// The frequency response between two points of a scenario. Its sources are dead, its faults are
// left out, its switches stand as at the start, and its cores and arresters are below their knees.
#pragma once

#include "reports/tables/result_table.hpp"
#include "simulation/scenario/scenario.hpp"

namespace bewley {

/// `settings` may have `from`, `to`, `drive`, `sequence`, `start`, `stop` and `points`. Gives the
/// tables "response" and "extremes".
[[nodiscard]] std::vector<ResultTable> scan(Scenario scenario, const Field& settings);

}  // namespace bewley
