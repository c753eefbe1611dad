// Tables as the source text of a paper.
#pragma once

#include <span>
#include <string>

#include "reports/tables/result_table.hpp"

namespace bewley {

/// A `tabular` for each table, which needs no package. The title is a comment above it.
[[nodiscard]] std::string to_latex(std::span<const ResultTable> tables);
[[nodiscard]] std::string to_markdown(std::span<const ResultTable> tables);

}  // namespace bewley
