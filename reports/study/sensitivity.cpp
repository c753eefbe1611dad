#include "reports/study/sensitivity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "studies/analysis/indices.hpp"
#include "studies/results/case_result.hpp"

namespace bewley {
namespace {

void add_index_columns(ResultTable& table, bool is_sobol) {
  using Names = std::vector<std::pair<std::string, std::string>>;
  const int decimals = is_sobol ? 3 : ResultTable::significant;
  for (const auto& [key, heading] :
       is_sobol ? Names{{"first_order", "first order"}, {"total", "total"}}
                : Names{{"mu_star", "mu*"}, {"sigma", "sigma"}, {"mu", "mu"}}) {
    const bool shows_interval = is_sobol || key == "mu_star";
    table.columns.push_back({key, heading, "", decimals});
    table.columns.push_back(
        {key + "_low", shows_interval ? "95 %" : "", shows_interval ? "from" : "", decimals});
    table.columns.push_back({key + "_high", "", shows_interval ? "to" : "", decimals});
  }
}

}  // namespace

Sensitivity::Sensitivity(const Study& study) : study_(&study) {
  const Field field = Field(study.document, "")["sensitivity"];
  const bool has_settings = field.entry().kind == Entry::Kind::map;
  std::vector<std::string_view> known = figure_columns(study);
  known.push_back(located_column);
  if (const auto of = has_settings ? field.find("of") : std::nullopt) {
    for (const Field& name : of->items()) columns_.push_back(known[name.word(known)]);
  } else if (study.locators.empty() && !study.has_phasor_cases) {
    field.lacks(R"("locators", whose results it is of)");
  } else {
    columns_.emplace_back(study.locators.empty() ? "fault_current_a" : "error_percent");
  }
  if (const auto missing = has_settings ? field.find("missing") : std::nullopt) {
    missing_ = try_number(missing->text());
    if (!missing_) missing->refuse("it must be a bare number, in the unit of the column");
  }
}

ResultTable Sensitivity::table(const StudyResults& results, std::string_view column,
                               std::size_t locator, std::size_t combination) const {
  const Sweep& sweep = study_->sweep;
  const Design& design = sweep.design();
  constexpr double none = std::numeric_limits<double>::quiet_NaN();
  std::vector<double> values(design.draws(), none);
  std::size_t reported = 0;
  for (std::size_t draw = 0; draw < values.size(); ++draw) {
    const std::size_t number = draw * sweep.combinations() + combination;
    if (!study_->is_reported(number)) continue;
    values[draw] = results.figure(number, locator, column).value_or(missing_.value_or(none));
    ++reported;
  }
  const std::size_t samples = reported / design.runs();
  const Indices indices = sensitivity_indices(design, values);

  const bool is_sobol = design.scheme() == Design::Scheme::sobol;
  const std::string method = study_->locators.empty() ? "" : study_->locators[locator].name;
  ResultTable table{"sensitivity",
                    fmt::format("{} of {}{}{}", is_sobol ? "Sobol indices" : "Morris effects",
                                column, method.empty() ? "" : " by ", method),
                    {{"result"}, {"method"}, {"samples"}}};
  std::vector<ResultTable::Cell> start{std::string(column), method,
                                       static_cast<double>(indices.samples)};
  std::vector<std::string> factors;
  for (std::size_t k = 0; k < sweep.axes().size(); ++k) {
    const Axis& axis = sweep.axes()[k];
    if (axis.is_random()) {
      factors.push_back(axis.key());
      continue;
    }
    const SweptValue value = axis.value(sweep.index(k, combination));
    table.title += fmt::format(", {} = {}", axis.key(), value.label());
    table.columns.push_back({axis.key()});
    start.emplace_back(value.text());
  }
  table.columns.push_back({"key", "key"});
  add_index_columns(table, is_sobol);
  for (std::size_t k = 0; k < indices.factors.size(); ++k) {
    std::vector<ResultTable::Cell>& row = table.rows.emplace_back(start);
    row.emplace_back(factors[k]);
    for (const Index& index : indices.factors[k])
      row.insert(row.end(), {index.value, index.lower, index.upper});
  }
  if (indices.samples < samples) {
    table.title += fmt::format(
        "\nOnly {} of the {} samples have it in every run, which biases the indices; see "
        "sensitivity.missing",
        indices.samples, samples);
  }
  if (indices.factors.empty() && indices.samples > 1)
    table.title += "\nIt is the same in every case.";
  return table;
}

std::vector<ResultTable> Sensitivity::tables(const StudyResults& results) const {
  std::vector<ResultTable> all;
  for (const std::string_view column : columns_) {
    for (std::size_t locator = 0; locator < study_->rows_per_case(); ++locator) {
      for (std::size_t combination = 0; combination < study_->sweep.combinations(); ++combination)
        all.push_back(table(results, column, locator, combination));
    }
  }
  return all;
}

}  // namespace bewley
