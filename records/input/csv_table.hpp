// CSV as spreadsheets save it: commas, semicolons or tabs, decimal commas, title and blank rows.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "records/base/error.hpp"

namespace bewley {

struct CsvCell {
  std::string text;
  int line = 0;
  int column = 0;
};
using CsvRow = std::vector<CsvCell>;

/// A column's heading, split from the unit that may follow it in brackets: "va [kV]".
struct CsvHeading {
  std::string name;
  std::string unit;
};
[[nodiscard]] CsvHeading split_heading(std::string_view heading);

/// As read_text_file(), but with the larger size limit of a record.
[[nodiscard]] std::shared_ptr<const SourceText> read_table_file(const std::filesystem::path& path,
                                                                const std::string& encoding = "");

/// Reads a table row by row.
class CsvReader {
 public:
  /// The header is the first row of two or more cells that `is_header` accepts. The separator is
  /// the one that gives it the most cells. If there is no header, the error names `expected`.
  CsvReader(std::shared_ptr<const SourceText> source,
            const std::function<bool(const CsvRow&)>& is_header, std::string_view expected);

  /// For a table whose shape is known. Its rows start on `first_line`. A space as the separator
  /// stands for any run of spaces and tabs.
  CsvReader(std::shared_ptr<const SourceText> source, char separator, CsvRow header,
            int first_line);

  /// The first rows that are not blank: enough to reach beyond the longest allowed title.
  [[nodiscard]] static std::vector<CsvRow> first_rows(std::shared_ptr<const SourceText> source,
                                                      char separator);

  [[nodiscard]] const CsvRow& header() const { return header_; }
  /// Reads the next row that is not blank, as wide as the header. False at the end.
  bool next(CsvRow& row);
  /// The cell as a number. A file may use a decimal point or a decimal comma, but not both.
  [[nodiscard]] std::optional<double> number(const CsvCell& cell);
  [[nodiscard]] Place place(const CsvCell& cell) const { return {source_, cell.line, cell.column}; }

 private:
  struct Cursor {
    std::size_t offset = 0;
    int line = 1;
  };
  bool read_row(Cursor& cursor, char separator, CsvRow& row) const;

  std::shared_ptr<const SourceText> source_;
  Cursor cursor_;
  char separator_ = ',';
  char decimal_mark_ = '\0';
  CsvRow header_;
};

/// Quotes a cell for writing, if needed. Text that a spreadsheet would run as a formula gets a
/// leading apostrophe, which the reader removes again.
[[nodiscard]] std::string csv_escape(std::string_view text);

}  // namespace bewley
