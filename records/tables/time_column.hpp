// Finds the times of a table's samples.
#pragma once

#include <vector>

#include "records/record.hpp"
#include "records/tables/columns.hpp"
#include "records/tables/options.hpp"

namespace bewley {

/// Sets the record's times and its start, and removes the time column from `columns`. The time
/// column is the one that the user names; else one with a word for time or a unit of time; else the
/// first column, if its values rise throughout.
void take_times(std::vector<TableColumn>& columns, const TableLayout& layout,
                const TableOptions& options, Record& record);

}  // namespace bewley
