// Finds the shape of a table of samples: its separator, its title, its rows of names and units, and
// its first row of numbers.
#pragma once

#include <memory>
#include <optional>

#include "records/input/csv_table.hpp"

namespace bewley {

/// An oscilloscope may number its samples, and give their times once, in the header.
struct SampleSpacing {
  double start = 0;
  double interval = 0;
};

struct TableLayout {
  char separator = ',';
  bool has_names = false;
  CsvRow names;  ///< One cell for each column. The cells are blank in a table without a header.
  CsvRow units;  ///< As wide as the names, and blank unless the table has a row of units.
  int first_line = 1;
  std::optional<SampleSpacing> spacing;
};

[[nodiscard]] TableLayout find_layout(const std::shared_ptr<const SourceText>& source);

}  // namespace bewley
