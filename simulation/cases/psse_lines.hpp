// The lines of a PSS/E file. Commas or blanks separate the values, a name is in quotes, and a slash
// ends the values of a line. A line that starts with @! is a comment.
#pragma once

#include "simulation/cases/data_row.hpp"

namespace bewley {

class PsseLines {
 public:
  explicit PsseLines(std::shared_ptr<const SourceText> source);

  /// The next line that is no comment, even if it is blank. Nothing at the end of the file.
  [[nodiscard]] std::optional<DataRow> next();
  /// Passes over a line of free text.
  void skip();
  /// Whether a slash has ended the last line.
  [[nodiscard]] bool has_slash() const { return has_slash_; }
  /// The last line that was read.
  [[nodiscard]] Place place() const { return {source_, static_cast<int>(next_), 1}; }

 private:
  [[nodiscard]] std::optional<std::string_view> next_text();

  std::shared_ptr<const SourceText> source_;
  std::vector<std::string_view> lines_;
  std::size_t next_ = 0;
  bool has_slash_ = false;
};

}  // namespace bewley
