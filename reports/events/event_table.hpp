// The table of a folder's events, and the page that links to their reports.
#pragma once

#include <map>
#include <span>
#include <string>

#include "reports/location/location.hpp"
#include "reports/tables/result_table.hpp"

namespace bewley {

/// The cells by the keys of their columns.
using EventRow = std::map<std::string, ResultTable::Cell>;

/// It is empty if the row has no text in that column.
[[nodiscard]] std::string text_in(const EventRow& row, const std::string& key);

/// If the records may be from another line, a distance is only a candidate.
void add_answer(EventRow& row, const Location& location, bool is_line_uncertain);

[[nodiscard]] ResultTable event_table(std::span<const EventRow> rows);
[[nodiscard]] std::string event_index(std::span<const EventRow> rows, const std::string& folder);

}  // namespace bewley
