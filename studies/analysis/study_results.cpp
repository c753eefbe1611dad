#include "studies/analysis/study_results.hpp"

#include <algorithm>
#include <cmath>

#include "locators/forcing.hpp"
#include "studies/results/results_file.hpp"

namespace bewley {

StudyResults::StudyResults(const Study& study, std::vector<std::string_view> columns)
    : study_(&study), locators_(study.rows_per_case()), columns_(std::move(columns)) {
  std::erase(columns_, located_column);
  const std::vector<std::string_view> all = figure_columns(study);
  for (const std::string_view column : columns_)
    places_.push_back(static_cast<std::size_t>(std::ranges::find(all, column) - all.begin()));
  guessed_place_ = static_cast<std::size_t>(std::ranges::find(all, guessed_detail) - all.begin());
}

void StudyResults::add(const CaseResult& result) {
  const auto failed = std::ranges::find(result.rows, RowStatus::failed, &ResultRow::status);
  if (failed != result.rows.end() && failures_.count++ == 0)
    failures_ = {1, result.number, failed->reason};
  if (!study_->is_reported(result.number)) {
    verdicts_.resize(verdicts_.size() + locators_);
    figures_.resize(verdicts_.size() * places_.size(), NAN);
    return;
  }
  for (const ResultRow& row : result.rows) {
    // Rounding to the digits of results.csv gives a reopened study the same statistics.
    const auto figure = [&row](std::size_t place) {
      const std::optional<double>& value = row.figures.at(place);
      return value && std::isfinite(*value) ? round_to_digits(*value, result_digits) : NAN;
    };
    for (const std::size_t place : places_) figures_.push_back(figure(place));
    verdicts_.push_back(
        {row.status, row.figures[ResultRow::true_km].has_value(),
         std::abs(figure(ResultRow::error_km)) <= figure(ResultRow::uncertainty_km),
         row.figures[ResultRow::uncertainty_km].has_value(),
         guessed_place_ < row.figures.size() && row.figures[guessed_place_] == 1.0});
  }
}

std::optional<double> StudyResults::figure(std::size_t number, std::size_t locator,
                                           std::string_view column) const {
  if (column == located_column)
    return verdict(number, locator).status == RowStatus::located ? 1 : 0;
  const auto k = static_cast<std::size_t>(std::ranges::find(columns_, column) - columns_.begin());
  if (k == columns_.size()) throw std::logic_error("the column was not asked for");
  const double value = figures_[(number * locators_ + locator) * columns_.size() + k];
  return std::isnan(value) ? std::nullopt : std::optional(value);
}

}  // namespace bewley
