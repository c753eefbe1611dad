// A study's sensitivity indices as tables: one for each result, locator and combination of the
// listed values.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "reports/tables/result_table.hpp"
#include "studies/analysis/study_results.hpp"

namespace bewley {

class Sensitivity {
 public:
  /// Reads the study's `sensitivity`, which it must have. The study must outlive it.
  explicit Sensitivity(const Study& study);

  [[nodiscard]] const std::vector<std::string_view>& columns() const { return columns_; }
  [[nodiscard]] std::vector<ResultTable> tables(const StudyResults& results) const;
  /// The table for the listed values that the case with the number `combination` has.
  [[nodiscard]] ResultTable table(const StudyResults& results, std::string_view column,
                                  std::size_t locator, std::size_t combination) const;

 private:
  const Study* study_;
  std::vector<std::string_view> columns_;
  std::optional<double> missing_;  ///< The value that is used for a case without this result.
};

}  // namespace bewley
