// What `bewley stray` prints: the tables "summary", "units" and "matrix".
#pragma once

#include "models/column/divider.hpp"
#include "reports/tables/result_table.hpp"

namespace bewley {

[[nodiscard]] std::vector<ResultTable> stray_tables(const Divider& divider);

}  // namespace bewley
