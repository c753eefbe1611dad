#include "studies/results/case_result.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "records/base/constants.hpp"

namespace bewley {
namespace {

constexpr std::string_view fault_current_column = "fault_current_a";

std::optional<double> in_kilometres(std::optional<double> metres) {
  return metres ? std::optional(*metres / kilometre) : std::nullopt;
}

// A place on another branch or circuit is as far from the fault as the way along the line is.
double error_of(double distance, const std::string& line, const KnownFault& fault) {
  const double truth = fault.distance.value();
  const auto detour = fault.detours.find(line);
  if (detour == fault.detours.end() || std::min(distance, truth) <= detour->second.parting)
    return distance - truth;
  return std::min(distance + truth - 2 * detour->second.parting,
                  std::abs(2 * detour->second.reunion - distance - truth));
}

}  // namespace

std::string_view status_name(RowStatus status) {
  if (status < RowStatus::simulated) return status_name(static_cast<Status>(status));
  return status == RowStatus::simulated ? "simulated" : "failed";
}

std::vector<std::string_view> detail_columns(const Study& study) {
  std::vector<std::string_view> columns;
  if (study.has_phasor_cases) columns.emplace_back(fault_current_column);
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

ResultRow make_row(const Estimate* estimate, const KnownFault& fault,
                   std::span<const std::string_view> details) {
  ResultRow row;
  row.figures.reserve(ResultRow::error_km + 1 + details.size());
  row.figures.resize(ResultRow::error_km + 1);
  row.figures[ResultRow::true_km] = in_kilometres(fault.distance);
  for (const std::string_view detail : details) {
    row.figures.push_back(detail == fault_current_column ? fault.current
                          : estimate != nullptr          ? estimate->detail(detail)
                                                         : std::nullopt);
  }
  if (estimate == nullptr) return row;
  row.status = estimate->has_failed ? RowStatus::failed : static_cast<RowStatus>(estimate->status);
  row.figures[ResultRow::estimate_km] = in_kilometres(estimate->distance);
  row.figures[ResultRow::uncertainty_km] = in_kilometres(estimate->uncertainty);
  if (estimate->distance && fault.distance) {
    // A function that passes an estimate on in kilometres then gets the same error to the last bit.
    const double error =
        error_of(*estimate->distance / kilometre * kilometre, estimate->line, fault);
    const auto percent_of = [error](double base) {
      return base == 0 ? std::nullopt : std::optional(100 * std::abs(error) / base);
    };
    row.figures[ResultRow::error_km] = error / kilometre;
    row.figures[ResultRow::error_percent] = percent_of(fault.line_length);
    row.figures[ResultRow::error_of_distance_percent] = percent_of(*fault.distance);
  }
  for (const double candidate : estimate->candidates)
    row.candidates_km.push_back(candidate / kilometre);
  row.found_kind = estimate->fault.value_or("");
  row.reason = estimate->reason.substr(0, estimate->reason.find('\n'));
  if (fault.detours.contains(estimate->line)) row.reason.insert(0, "on " + estimate->line + ": ");
  return row;
}

// The cause names the key that is wrong. A place in a YAML file would make the table depend on the
// name and layout of the study, so it is left out. Another file is named without its folder.
std::string failure_reason(const InputError& error) {
  const Place& place = error.place();
  if (!place.source) return error.cause();
  const std::filesystem::path file = place.source->name;
  if (file.extension() == ".yaml" || file.extension() == ".yml" || file == "--set")
    return error.cause();
  return file.filename().string() + place.position() + ": " + error.cause();
}

}  // namespace bewley
