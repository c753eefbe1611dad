// The results of all cases of a study, for statistics. Only the columns that are asked for are
// kept, so a million cases take a few tens of megabytes.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "studies/results/case_result.hpp"

namespace bewley {

/// An extra figure that results.csv does not have: 1 if the row is located, and otherwise 0.
inline constexpr std::string_view located_column = "located";

class StudyResults {
 public:
  struct Verdict {
    RowStatus status = RowStatus::simulated;
    bool has_truth = false;
    bool covers_truth = false;  ///< The truth lies in its interval.
    bool has_interval = false;
    bool is_guess = false;  ///< The locator was forced to answer.
  };

  struct Failures {
    std::size_t count = 0;
    std::size_t first = 0;
    std::string reason;  ///< Why the first one failed.
  };

  /// The study must outlive the results.
  StudyResults(const Study& study, std::vector<std::string_view> columns);

  /// The cases come in the order of their numbers. A case that is not reported keeps no figures.
  void add(const CaseResult& result);

  [[nodiscard]] Verdict verdict(std::size_t number, std::size_t locator) const {
    return verdicts_[number * locators_ + locator];
  }
  [[nodiscard]] std::optional<double> figure(std::size_t number, std::size_t locator,
                                             std::string_view column) const;
  [[nodiscard]] const Failures& failures() const { return failures_; }

 private:
  const Study* study_;
  std::size_t locators_;
  std::vector<std::string_view> columns_;
  std::vector<std::size_t> places_;  ///< The position of each column among a row's figures.
  std::size_t guessed_place_ = 0;    ///< Beyond the figures if no locator is forced.
  std::vector<Verdict> verdicts_;
  std::vector<double> figures_;  ///< [row, column]; NaN for none.
  Failures failures_;
};

}  // namespace bewley
