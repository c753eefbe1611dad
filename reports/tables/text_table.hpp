// Tables for a terminal, with aligned columns.
#pragma once

#include <string>
#include <vector>

namespace bewley {

struct TextTable {
  using Row = std::vector<std::string>;

  std::vector<Row> headings;
  std::vector<Row> rows;
  std::vector<bool> is_text;  ///< Per column: aligned to the left, not to the right.

  /// Appends a column with a heading of two lines.
  void add_column(std::string upper, std::string lower, bool text = false);
  [[nodiscard]] std::string render() const;
};

}  // namespace bewley
