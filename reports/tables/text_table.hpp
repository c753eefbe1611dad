// Tables for a terminal, with aligned columns.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace bewley {

struct TextTable {
  using Row = std::vector<std::string>;

  /// A heading above the columns from `first` up to `end`.
  struct Group {
    std::string title;
    std::size_t first = 0;
    std::size_t end = 0;
  };

  std::vector<Row> headings;
  std::vector<Row> rows;
  std::vector<bool> is_text;  ///< Per column: aligned to the left, not to the right.
  std::vector<Group> groups;  ///< From left to right.
  std::string note;           ///< Printed under the table.

  /// Appends a column with a heading of two lines.
  void add_column(std::string upper, std::string lower, bool text = false);
  [[nodiscard]] std::string render() const;
};

/// A share in percent. It is never rounded to 0 or 100, so that those mean none and all.
[[nodiscard]] std::string share_text(double percent, int decimals);

/// Breaks a text between words into indented lines that fit a terminal of 120 columns.
[[nodiscard]] std::string wrapped(std::string_view text, std::size_t indent = 0);

}  // namespace bewley
