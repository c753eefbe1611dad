// What a study prints: tables of its cases and of their errors in groups, and a conclusion.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "reports/study/claims.hpp"
#include "reports/study/published.hpp"
#include "reports/study/sensitivity.hpp"
#include "reports/study/waveform_choice.hpp"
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
  /// A sentence, if only some of the splits are reported.
  [[nodiscard]] std::string scope() const;
  /// The verdicts on the claims, and the note; empty if the study has neither.
  [[nodiscard]] std::string conclusion(const StudyResults& results) const;
  [[nodiscard]] std::optional<double> published_error(std::size_t number,
                                                      std::size_t locator) const;
  /// A line of text, if there is a published table and none of its rows fits a case.
  [[nodiscard]] std::string why_nothing_is_published() const;
  [[nodiscard]] std::size_t bins() const { return bins_; }
  [[nodiscard]] const std::optional<Sensitivity>& sensitivity() const { return sensitivity_; }
  [[nodiscard]] const std::optional<WaveformChoice>& waveforms() const { return waveforms_; }

 private:
  void choose_usual_tables();
  void read_side_by_side(const Field& field);
  [[nodiscard]] std::vector<Levels> levels(const Axes& by) const;
  [[nodiscard]] std::vector<std::string_view> table_columns() const;
  [[nodiscard]] bool has_relative_errors() const;
  [[nodiscard]] const Published* paper() const { return published_ ? &*published_ : nullptr; }
  /// The swept keys that differ within a table for one combination of `by`.
  [[nodiscard]] Axes varying_keys(const Axes& by) const;
  [[nodiscard]] std::string title(const Axes& by, const Cases& cases) const;
  [[nodiscard]] TextTable case_table(const Axes& keys, const Cases& cases,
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
  CaseFilter shown_;                       ///< The cases that are in those tables.
  std::vector<std::string_view> columns_;  ///< Columns to show even if they are not published.
  bool is_side_by_side_ = false;
  bool shows_verdicts_ = false;  ///< The summaries count the right and the wrong answers.
  std::vector<Claim> claims_;
  std::string note_;
  std::optional<WaveformChoice> waveforms_;
};

}  // namespace bewley
