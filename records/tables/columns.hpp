// The columns of a table of samples, with their numbers as the file has them.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "records/tables/layout.hpp"
#include "records/tables/times.hpp"

namespace bewley {

struct TableColumn {
  Place place;  ///< The place of the heading.
  std::string heading;
  std::string name;
  std::string unit;            ///< As the file states it, or empty.
  std::vector<double> values;  ///< NaN for a cell that is blank or is no number.
  bool has_numbers = false;
  /// Whether the cells had units or were times of day, so that the values are in seconds.
  bool is_in_seconds = false;
  std::optional<ClockReading> start;  ///< The first cell, if the cells are times of day.
  std::optional<CsvCell> first_text;
  std::optional<CsvCell> first_blank;
  std::optional<CsvCell> first_fall;  ///< The first value that is not above the one before it.

  [[nodiscard]] Place place_of(const CsvCell& cell) const {
    return {place.source, cell.line, cell.column};
  }
  /// Whether the column only numbers the rows, in steps of one.
  [[nodiscard]] bool counts_rows() const;
  /// Refuses a column that has a cell of text.
  void require_numbers() const;
};

[[nodiscard]] std::vector<TableColumn> read_columns(const std::shared_ptr<const SourceText>& source,
                                                    const TableLayout& layout);

}  // namespace bewley
