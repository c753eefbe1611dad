// A small CSV table, read whole, whose columns are found by name in any letter case. A heading may
// end in its unit: "length_km", "r1_ohm_per_km" or "R1 [ohm/km]". Otherwise each cell has its own.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "records/input/csv_table.hpp"
#include "records/input/fields.hpp"

namespace bewley {

class QuantityTable {
 public:
  /// The header is the first row that contains one of `known_columns`.
  QuantityTable(const std::shared_ptr<const SourceText>& source,
                const std::vector<std::string>& known_columns);

  [[nodiscard]] std::size_t rows() const { return rows_.size(); }
  /// In lower case, with the unit if it is not in brackets.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] std::optional<std::size_t> find(std::string_view name) const;
  /// Refuses a table without that column. `hint` tells the user what to add.
  [[nodiscard]] std::size_t need(std::string_view name, std::string_view hint = "") const;

  [[nodiscard]] const std::string& text(std::size_t row, std::size_t column) const {
    return rows_[row][column].text;
  }
  /// The number as written, without unit conversion. Nothing for an empty cell or a dash.
  [[nodiscard]] std::optional<double> number(std::size_t row, std::size_t column);
  /// The value in SI. If `length` is given, a value per length is multiplied by it.
  [[nodiscard]] double real(std::size_t row, std::size_t column, Dimension dimension, Sign sign,
                            std::optional<double> length = std::nullopt);

  [[nodiscard]] Place place(std::size_t row, std::size_t column = 0) const {
    return reader_.place(rows_[row][column]);
  }
  /// Throws: `heading` is "text", but `objection`.
  [[noreturn]] void refuse(std::size_t row, std::size_t column, std::string_view objection) const;

 private:
  CsvReader reader_;
  std::vector<std::string> names_;
  std::vector<std::string> stems_;  ///< The names without their units.
  std::vector<std::optional<Quantity>> units_;
  std::vector<CsvRow> rows_;
};

}  // namespace bewley
