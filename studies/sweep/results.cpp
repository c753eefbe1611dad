#include "studies/sweep/results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <iterator>

#include "records/base/constants.hpp"
#include "records/input/csv_table.hpp"

namespace bewley {
namespace {

std::optional<double> in_kilometres(std::optional<double> metres) {
  return metres ? std::optional(*metres / kilometre) : std::nullopt;
}

std::optional<double> figure(const CaseResult& result, const Estimate& estimate,
                             std::string_view column) {
  const std::optional<double>& truth = result.truth.distance;
  if (column == "true_km") return in_kilometres(truth);
  if (column == "fault_current_a") return result.fault_current;
  if (column == "estimate_km") return in_kilometres(estimate.distance);
  if (column == "uncertainty_km") return in_kilometres(estimate.uncertainty);
  if (!column.starts_with("error_")) return estimate.detail(column);
  if (!estimate.distance || !truth) return std::nullopt;
  if (column == "error_km") return in_kilometres(*estimate.distance - *truth);
  const double base = column == "error_percent" ? result.line_length : *truth;
  if (base == 0) return std::nullopt;
  return 100 * std::abs(*estimate.distance - *truth) / base;
}

void add_number(std::string& row, double value) {
  std::array<char, 32> digits{};
  row.append(
      digits.data(),
      std::to_chars(digits.begin(), digits.end(), value, std::chars_format::general, 12).ptr);
}

// The key says where a value is wrong. The place in a YAML file would make the table depend on how
// the study was named and laid out, and a deck's folder on where it was run.
std::string without_place(const std::string& refusal) {
  const std::size_t end = refusal.find(": ");
  const std::size_t numbers =
      end == std::string::npos ? end : refusal.find_last_not_of("0123456789:", end);
  if (numbers == std::string::npos || refusal[numbers + 1] != ':' || numbers + 1 == end)
    return refusal;
  const std::filesystem::path file = refusal.substr(0, numbers + 1);
  if (file.extension() == ".yaml" || file.extension() == ".yml" || file == "--set")
    return refusal.substr(end + 2);
  return file.filename().string() + refusal.substr(numbers + 1);
}

void add_outcome(std::string& row, const CaseResult& result, std::size_t locator,
                 std::span<const std::string_view> columns) {
  const Estimate none{Status::unusable, without_place(result.failure)};
  const Estimate& estimate = result.estimates.empty() ? none : result.estimates[locator];
  row += !result.failure.empty()    ? "failed"
         : result.estimates.empty() ? "simulated"
                                    : status_name(estimate.status);
  for (const std::string_view column : columns) {
    row += ',';
    if (const auto value = figure(result, estimate, column)) add_number(row, *value);
  }
  row += ',';
  for (std::size_t k = 0; k < estimate.candidates.size(); ++k) {
    if (k > 0) row += ' ';
    add_number(row, estimate.candidates[k] / kilometre);
  }
  // A refusal's first line has the place and the cause; the others quote the file.
  const std::string_view reason = estimate.reason;
  row += ',' + estimate.fault.value_or("") + ',' + csv_escape(reason.substr(0, reason.find('\n')));
}

}  // namespace

std::vector<std::string_view> detail_columns(const Study& study) {
  std::vector<std::string_view> columns;
  if (study.has_phasor_cases) columns.emplace_back("fault_current_a");
  for (const Locator& locator : study.locators) {
    for (const std::string_view detail : locator.details) {
      if (std::ranges::count(columns, detail) == 0) columns.push_back(detail);
    }
  }
  return columns;
}

std::vector<std::string_view> figure_columns(const Study& study) {
  std::vector<std::string_view> columns{
      "true_km", "estimate_km", "error_percent", "uncertainty_km", "error_of_distance_percent",
      "error_km"};
  std::ranges::copy(detail_columns(study), std::back_inserter(columns));
  return columns;
}

std::string results_header(const Study& study) {
  std::string keys;
  for (const Axis& axis : study.sweep.axes()) keys += csv_escape(axis.key()) + ',';
  return fmt::format("case,{}method,status,{},candidates_km,found_kind,reason{}\n", keys,
                     fmt::join(figure_columns(study), ","),
                     study.splits.are_stated() ? ",split" : "");
}

std::string result_rows(const Study& study, std::size_t number, std::span<const Entry> values,
                        const CaseResult& result) {
  std::string start = std::to_string(number) + ',';
  for (const Entry& value : values) start += csv_escape(SweptValue(value).text) + ',';
  const std::vector<std::string_view> columns = figure_columns(study);
  std::string rows;
  for (std::size_t k = 0; k < std::max<std::size_t>(1, study.locators.size()); ++k) {
    rows += start + (study.locators.empty() ? "" : csv_escape(study.locators[k].name)) + ',';
    add_outcome(rows, result, k, columns);
    if (study.splits.are_stated())
      (rows += ',') += study.splits.name(study.splits.group(study.sweep, number));
    rows += '\n';
  }
  return rows;
}

}  // namespace bewley
