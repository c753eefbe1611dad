#include "records/tables/columns.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>

#include "records/base/strings.hpp"
#include "records/tables/headings.hpp"

namespace bewley {
namespace {

// The first value of a column decides whether it holds numbers, durations or times of day.
std::optional<double> read_value(CsvReader& reader, const CsvCell& cell, TableColumn& column) {
  if (!column.is_in_seconds) {
    const std::optional<double> number = reader.number(cell);
    if (number || column.has_numbers || column.first_text) return number;
    column.start = read_clock_time(cell.text);
    column.is_in_seconds = column.start || read_duration(cell.text);
  }
  if (!column.start) return read_duration(cell.text);
  const std::optional<ClockReading> now = read_clock_time(cell.text);
  if (!now) return std::nullopt;
  const int minutes_ahead = now->zone.value_or(0) - column.start->zone.value_or(0);
  return now->stamp.seconds_since(column.start->stamp) - 60.0 * minutes_ahead;
}

void read_cell(CsvReader& reader, const CsvCell& cell, TableColumn& column) {
  const bool is_blank = cell.text.empty() || equal_ignoring_case(cell.text, "nan");
  const std::optional<double> value = is_blank ? std::nullopt : read_value(reader, cell, column);
  if (value) {
    column.has_numbers = true;
    if (!column.first_fall && !column.values.empty() && *value <= column.values.back())
      column.first_fall = cell;
  } else if (auto& first = is_blank ? column.first_blank : column.first_text; !first) {
    first = cell;
  }
  column.values.push_back(value.value_or(std::numeric_limits<double>::quiet_NaN()));
}

}  // namespace

bool TableColumn::counts_rows() const {
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (values[k] != std::round(values[0]) + static_cast<double>(k)) return false;
  }
  return !is_in_seconds;
}

void TableColumn::require_numbers() const {
  if (!first_text) return;
  throw InputError(place_of(*first_text),
                   fmt::format(R"({} is "{}", but it must be a number)",
                               name.empty() ? "the cell" : name, first_text->text));
}

std::vector<TableColumn> read_columns(const std::shared_ptr<const SourceText>& source,
                                      const TableLayout& layout) {
  CsvReader reader(source, layout.separator, layout.names, layout.first_line);
  std::vector<std::string> headings;
  headings.reserve(layout.names.size());
  for (const CsvCell& cell : layout.names) headings.push_back(cell.text);
  std::vector<TableColumn> columns;
  for (const CsvHeading& parts : split_headings(headings)) {
    const std::size_t k = columns.size();
    columns.push_back({reader.place(layout.names[k]), headings[k], parts.name,
                       parts.unit.empty() ? unit_in(layout.units[k].text) : parts.unit});
  }
  for (CsvRow row; reader.next(row);) {
    for (std::size_t k = 0; k < row.size(); ++k) read_cell(reader, row[k], columns[k]);
  }
  if (columns[0].values.empty()) throw InputError(columns[0].place, "no rows follow the header");
  return columns;
}

}  // namespace bewley
