// How a locator did on a group of cases.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "studies/analysis/grouping.hpp"
#include "studies/analysis/study_results.hpp"

namespace bewley {

/// Of sorted values, interpolated between the two nearest, as NumPy's is.
[[nodiscard]] double quantile_of(std::span<const double> sorted, double share);

struct Spread {
  double mean = 0;
  double median = 0;
  double upper = 0;  ///< 95 % are no larger.
  double worst = 0;

  /// Nothing if there are no values.
  [[nodiscard]] static std::optional<Spread> of(std::vector<double> values);
  [[nodiscard]] static std::optional<Spread> of(const StudyResults& results, const Cases& cases,
                                                std::size_t locator, std::string_view column);
};

struct CaseCounts {
  std::size_t located = 0;
  std::size_t ambiguous = 0;
  std::size_t without_fault = 0;  ///< Cases that have no true distance,
  std::size_t false_alarms = 0;   ///< and those of them that are located all the same.
  std::size_t covered = 0;        ///< Located, with the truth in the interval.

  CaseCounts(const StudyResults& results, const Cases& cases, std::size_t locator);
};

}  // namespace bewley
