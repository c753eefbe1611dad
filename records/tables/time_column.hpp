// Finds the times of a table's samples.
#pragma once

#include <vector>

#include "records/record.hpp"
#include "records/tables/columns.hpp"
#include "records/tables/options.hpp"

namespace bewley {

/// Sets the record's times and its start, and takes the time column out of `columns`. That column
/// is the one that the user names, or one with a word for time or a unit of time, or else the first
/// one, if its values rise throughout.
void take_times(std::vector<TableColumn>& columns, const TableLayout& layout,
                const TableOptions& options, Record& record);

}  // namespace bewley
