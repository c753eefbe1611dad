// A table of results that can be printed, or saved as CSV or JSON.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "reports/tables/text_table.hpp"

namespace bewley {

struct ResultTable {
  using Cell = std::variant<std::monostate, double, std::string>;

  /// A value for `decimals` that prints five significant digits.
  static constexpr int significant = -1;
  /// A value for `decimals` that prints a share in percent.
  static constexpr int share = -2;

  struct Column {
    std::string key;    ///< In CSV and JSON.
    std::string upper;  ///< The printed heading. A column without one is not printed.
    std::string lower;
    int decimals = 0;
  };

  std::string name;  ///< Tables with the same name are saved together.
  std::string title;
  std::vector<Column> columns;
  std::vector<std::vector<Cell>> rows;
  int saved_digits = 12;  ///< Of a number in CSV.

  [[nodiscard]] static Cell cell(std::optional<double> value) {
    return value ? Cell(*value) : Cell();
  }
  [[nodiscard]] std::optional<std::size_t> find(std::string_view key) const;
  /// Leaves out the columns that are empty.
  [[nodiscard]] TextTable text() const;
  [[nodiscard]] std::string render() const;
};

[[nodiscard]] std::string render(std::span<const ResultTable> tables);
/// The rows of all tables of that name.
[[nodiscard]] std::string to_csv(std::span<const ResultTable> tables, const std::string& name);
/// An object with a list of rows for each name.
[[nodiscard]] std::string to_json(std::span<const ResultTable> tables);

}  // namespace bewley
