// The statements of a MATLAB file, and the matrices that are written out in them.
#pragma once

#include "simulation/cases/data_row.hpp"

namespace bewley {

class MatlabText {
 public:
  /// Positions in the text. `value` is that of the first letter after "=", or else `end`.
  struct Statement {
    std::size_t start = 0;
    std::size_t value = 0;
    std::size_t end = 0;
  };

  /// Refuses a bracket or a quote that is not closed.
  explicit MatlabText(std::shared_ptr<const SourceText> source);

  [[nodiscard]] const std::vector<Statement>& statements() const { return statements_; }
  [[nodiscard]] Place place_of(std::size_t position) const;
  /// The text between two positions, without its blanks and commas.
  [[nodiscard]] std::string squeezed(std::size_t start, std::size_t end) const;
  [[nodiscard]] std::string first_word(const Statement& statement) const;
  /// The rows of the value, if it is one word or a list in brackets or braces.
  [[nodiscard]] std::optional<std::vector<DataRow>> rows_of(const Statement& statement) const;

 private:
  [[nodiscard]] std::size_t end_of_quote(std::size_t start) const;
  [[nodiscard]] bool starts_quote(std::size_t position) const;
  void blank_comments();
  void find_statements();

  std::shared_ptr<const SourceText> source_;
  std::string text_;  ///< As long as the source, with blanks for the comments and continuations.
  std::vector<std::size_t> line_starts_{0};
  std::vector<Statement> statements_;
};

}  // namespace bewley
