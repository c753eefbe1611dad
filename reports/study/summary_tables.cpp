#include "reports/study/summary_tables.hpp"

#include <fmt/format.h>

#include "studies/analysis/statistics.hpp"

namespace bewley {
namespace {

using Cell = ResultTable::Cell;

void add_rows(ResultTable& table, const std::vector<Cell>& start, const Study& study,
              const StudyResults& results, const Cases& cases) {
  for (std::size_t locator = 0; locator < study.locators.size(); ++locator) {
    std::vector<Cell>& row = table.rows.emplace_back(start);
    row.emplace_back(study.locators[locator].name);
    const CaseCounts counts(results, cases, locator);
    for (const std::size_t count : {cases.size(), counts.located, counts.ambiguous, counts.covered,
                                    counts.without_fault, counts.false_alarms})
      row.emplace_back(static_cast<double>(count));
    if (const auto errors = Spread::of(results, cases, locator, "error_percent"))
      row.insert(row.end(), {errors->mean, errors->median, errors->upper, errors->worst});
    row.resize(table.columns.size() - 4);
    for (const std::size_t count : {counts.right, counts.wrong})
      row.emplace_back(static_cast<double>(count));
    row.insert(row.end(), {ResultTable::cell(counts.located_percent()),
                           ResultTable::cell(counts.guessed_percent())});
  }
}

}  // namespace

ResultTable statistics_table(const Study& study, const StudyResults& results, std::size_t bins) {
  ResultTable table{"statistics"};
  for (const char* const key :
       {"key", "value", "from", "to", "method", "cases", "located", "ambiguous", "covered",
        "without_fault", "false_alarms", "mean_percent", "median_percent", "p95_percent",
        "worst_percent", "right", "wrong", "located_percent", "guessed_percent"})
    table.columns.push_back({key});
  add_rows(table, {"all", {}, {}, {}}, study, results, groups_of(study, {})[0]);
  for (std::size_t axis = 0; axis < study.sweep.axes().size() + (study.splits.are_stated() ? 1 : 0);
       ++axis) {
    const Levels levels(study, axis, bins);
    for (const Cases& cases : groups_of(study, {&levels, 1})) {
      const std::size_t level = levels.of(cases[0]);
      add_rows(table,
               {levels.key(), levels.label(level), ResultTable::cell(levels.bound(level, false)),
                ResultTable::cell(levels.bound(level, true))},
               study, results, cases);
    }
  }
  return table;
}

ResultTable training_table(std::span<const TrainedModel> models) {
  ResultTable table{"models",
                    models[0].model.target.ends_with("_km")
                        ? "Absolute error in km"
                        : "Absolute error in " + models[0].model.target,
                    {{"name", "model"},
                     {"inputs", "inputs"},
                     {"functions", "functions"},
                     {"rows", "rows"},
                     {"training_mean", "training", "mean", 3},
                     {"published_mean", "", "paper", 2},
                     {"held_out_mean", "held out", "mean", 3},
                     {"held_out_worst", "", "worst", 3},
                     {"linear_held_out_mean", "one plane", "mean", 3},
                     {"formula_mean", "formula", "mean", 3},
                     {"formula_worst", "", "worst", 3}}};
  for (const auto& [name, model, rows, training, held_out, linear, locator, published] : models) {
    std::vector<std::string_view> inputs;
    inputs.reserve(model.inputs.size());
    for (const Anfis::Input& input : model.inputs) inputs.emplace_back(input.name);
    table.rows.push_back(
        {name.empty() ? Cell() : Cell(name), fmt::format("{}", fmt::join(inputs, " ")),
         static_cast<double>(model.inputs[0].bells.size()), static_cast<double>(rows),
         training.mean, ResultTable::cell(published), held_out.mean, held_out.worst, linear.mean,
         locator ? Cell(locator.value().mean) : Cell(),
         locator ? Cell(locator.value().worst) : Cell()});
  }
  return table;
}

}  // namespace bewley
