// Statistics of a locator's results in a group of cases.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "studies/analysis/grouping.hpp"
#include "studies/analysis/study_results.hpp"

namespace bewley {

/// The quantile of sorted values, interpolated between the two nearest, as in NumPy.
[[nodiscard]] double quantile_of(std::span<const double> sorted, double share);

struct Spread {
  double mean = 0;
  double median = 0;
  double upper = 0;  ///< The 95th percentile of the magnitudes.
  double worst = 0;  ///< The largest magnitude.

  /// Nothing if there are no values.
  [[nodiscard]] static std::optional<Spread> of(std::vector<double> values);
  [[nodiscard]] static std::optional<Spread> of(const StudyResults& results, const Cases& cases,
                                                std::size_t locator, std::string_view column);
};

struct CaseCounts {
  std::size_t located = 0;
  std::size_t ambiguous = 0;
  std::size_t without_fault = 0;  ///< Cases that have no true distance.
  std::size_t false_alarms = 0;   ///< Cases without a true distance that were located.
  std::size_t covered = 0;        ///< Located, with the truth in the interval.
  std::size_t right = 0;    ///< Covered; or without a true distance, and `external` or `no_fault`.
  std::size_t wrong = 0;    ///< Located and not covered; or a fault on the line that is denied.
  std::size_t faults = 0;   ///< Cases that have a true distance.
  std::size_t guessed = 0;  ///< Those of them that only a forced guess has located.

  CaseCounts(const StudyResults& results, const Cases& cases, std::size_t locator);

  /// Of the faults. A mean error leaves out the others, so it says little without this share.
  [[nodiscard]] std::optional<double> located_percent() const;
  /// The part of that share which is guessed. Nothing if there is no guess.
  [[nodiscard]] std::optional<double> guessed_percent() const;
};

}  // namespace bewley
