#include "studies/analysis/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace bewley {

double quantile_of(std::span<const double> sorted, double share) {
  const double place = share * static_cast<double>(sorted.size() - 1);
  const auto below = static_cast<std::size_t>(place);
  return std::lerp(sorted[below], sorted[std::min(below + 1, sorted.size() - 1)],
                   place - std::floor(place));
}

std::optional<Spread> Spread::of(std::vector<double> values) {
  if (values.empty()) return std::nullopt;
  std::ranges::sort(values);
  const double mean =
      std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  const double median = quantile_of(values, 0.5);
  if (values.front() < 0) {
    for (double& value : values) value = std::abs(value);
    std::ranges::sort(values);
  }
  return Spread{mean, median, quantile_of(values, 0.95), values.back()};
}

std::optional<Spread> Spread::of(const StudyResults& results, const Cases& cases,
                                 std::size_t locator, std::string_view column) {
  std::vector<double> values;
  values.reserve(cases.size());
  for (const std::size_t number : cases) {
    if (const auto value = results.figure(number, locator, column)) values.push_back(*value);
  }
  return of(std::move(values));
}

CaseCounts::CaseCounts(const StudyResults& results, const Cases& cases, std::size_t locator) {
  for (const std::size_t number : cases) {
    const StudyResults::Verdict verdict = results.verdict(number, locator);
    const bool is_negative = !verdict.has_truth && verdict.status != RowStatus::failed;
    located += verdict.status == RowStatus::located ? 1U : 0U;
    ambiguous += verdict.status == RowStatus::ambiguous ? 1U : 0U;
    without_fault += is_negative ? 1U : 0U;
    false_alarms += is_negative && verdict.status == RowStatus::located ? 1U : 0U;
    faults += verdict.has_truth ? 1U : 0U;
    guessed += verdict.has_truth && verdict.is_guess ? 1U : 0U;
    covered += verdict.covers_truth ? 1U : 0U;
    const bool is_denied =
        verdict.status == RowStatus::external || verdict.status == RowStatus::no_fault;
    if (!is_denied && verdict.status != RowStatus::located) continue;
    // A distance without an interval counts as neither right nor wrong.
    if (!is_denied && verdict.has_truth && !verdict.has_interval) continue;
    ++((is_denied ? is_negative : verdict.covers_truth) ? right : wrong);
  }
}

std::optional<double> CaseCounts::located_percent() const {
  if (faults == 0) return std::nullopt;
  return 100 * static_cast<double>(located - false_alarms) / static_cast<double>(faults);
}

std::optional<double> CaseCounts::guessed_percent() const {
  if (guessed == 0) return std::nullopt;
  return 100 * static_cast<double>(guessed) / static_cast<double>(faults);
}

}  // namespace bewley
