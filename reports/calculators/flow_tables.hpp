// The tables of `bewley flow`.
#pragma once

#include "reports/tables/result_table.hpp"
#include "simulation/flow/flow_results.hpp"

namespace bewley {

/// The buses, the sources, and the lines and transformers.
[[nodiscard]] std::vector<ResultTable> flow_tables(const FlowResults& results);

}  // namespace bewley
