// A table with one row for each case, in which the paper and the locators stand side by side.
#pragma once

#include <span>
#include <string_view>

#include "reports/study/case_filter.hpp"
#include "reports/study/published.hpp"
#include "reports/tables/text_table.hpp"
#include "studies/analysis/study_results.hpp"

namespace bewley {

struct SideBySide {
  const Study& study;
  const Published* published = nullptr;
  const StudyResults& results;
  /// Each is shown for those locators that have it. A status takes a missing estimate's place.
  std::span<const std::string_view> columns;

  /// `keys` are the swept keys that get a column.
  [[nodiscard]] TextTable table(const Axes& keys, const Cases& cases) const;
};

}  // namespace bewley
