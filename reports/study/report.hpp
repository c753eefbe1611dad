// What a study prints: tables of its cases, and of their errors in groups.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "reports/study/published.hpp"
#include "reports/study/sensitivity.hpp"
#include "reports/tables/text_table.hpp"
#include "studies/analysis/grouping.hpp"

namespace bewley {

class Report {
 public:
  using Titled = std::pair<std::string, TextTable>;

  /// Reads the study's `report`, `published` and `sensitivity`. The study must outlive it.
  explicit Report(const Study& study);

  /// Returns empty results with the columns that the report needs.
  [[nodiscard]] StudyResults empty_results() const;
  [[nodiscard]] std::string render(const StudyResults& results) const;
  [[nodiscard]] std::vector<Titled> case_tables(const StudyResults& results) const;
  [[nodiscard]] std::vector<TextTable> summaries(const StudyResults& results) const;
  [[nodiscard]] std::optional<double> published_error(std::size_t number,
                                                      std::size_t locator) const;
  /// A line of text, if there is a published table and none of its rows fits a case.
  [[nodiscard]] std::string why_nothing_is_published() const;
  [[nodiscard]] std::size_t bins() const { return bins_; }
  [[nodiscard]] const std::optional<Sensitivity>& sensitivity() const { return sensitivity_; }

 private:
  using Axes = std::vector<std::size_t>;

  void choose_usual_tables();
  [[nodiscard]] Axes read_axes(const Field& keys) const;
  [[nodiscard]] std::vector<Levels> levels(const Axes& by) const;
  [[nodiscard]] std::vector<std::string_view> table_columns() const;
  [[nodiscard]] bool has_relative_errors() const;
  /// Whether a case is to be in the tables of cases.
  [[nodiscard]] bool is_shown(std::size_t number) const;
  [[nodiscard]] std::string label(std::size_t axis, std::size_t number) const;
  [[nodiscard]] const Published::Row* published(std::size_t number, std::size_t locator) const;
  [[nodiscard]] std::string title(const Axes& by, const Cases& cases) const;
  [[nodiscard]] TextTable case_table(const Axes& by, const Cases& cases,
                                     const StudyResults& results) const;
  void add_errors(TextTable::Row& row, const StudyResults& results, const Cases& cases,
                  std::size_t locator) const;
  [[nodiscard]] TextTable summary(const Axes& by, const StudyResults& results) const;

  const Study* study_;
  std::optional<Published> published_;
  std::optional<Sensitivity> sensitivity_;
  std::size_t bins_ = 5;
  std::optional<Axes> tables_;  ///< One table of cases for each combination of these keys.
  std::vector<Axes> summaries_;
  std::vector<std::pair<std::size_t, std::vector<std::string>>>
      shown_;                              ///< Keys, and their values.
  std::vector<std::string_view> columns_;  ///< Columns to show even if they are not published.
};

}  // namespace bewley
