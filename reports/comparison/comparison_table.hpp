// The table that compares methods in a paper.
#pragma once

#include "reports/comparison/comparison.hpp"
#include "reports/tables/result_table.hpp"

namespace bewley {

/// A row for each group and method: the share located, and beside it the errors.
[[nodiscard]] ResultTable comparison_table(const Comparison& comparison,
                                           const StudyResults& results);

}  // namespace bewley
