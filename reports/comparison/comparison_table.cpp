#include "reports/comparison/comparison_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace bewley {
namespace {

using Cell = ResultTable::Cell;

void add_columns(ResultTable& table, const Comparison& comparison) {
  table.columns.insert(table.columns.end(),
                       {{"method", "Method"},
                        {"faults", "Faults"},
                        {"guessed_percent", "Guessed", "(%)", ResultTable::share},
                        {"located_percent", "Located", "(%)", ResultTable::share}});
  const std::string_view column = comparison.column();
  const std::string& unit = comparison.unit().name;
  const std::string_view ending = unit.empty()   ? ""
                                  : unit == "µs" ? "_us"
                                                 : column.substr(column.rfind('_'));
  for (const auto& [key, statistic] : Statistic::all) {
    table.columns.push_back(
        {fmt::format("{}{}", key, ending), std::string(statistic.word),
         fmt::format("{}{}", statistic.quantity_of(comparison),
                     unit.empty() ? "" : " (" + (unit.starts_with('%') ? "%" : unit) + ')')});
  }
  table.columns.push_back({"false_alarms_percent", "False alarms", "(%)", ResultTable::share});
}

// The bounds of a bin are only for the CSV file.
void add_group(std::vector<Cell>& row, const Levels& key, const KeyAxis& axis, const Cases& cases) {
  const std::size_t level = key.of(cases[0]);
  row.emplace_back(axis.names[level]);
  if (!key.is_binned()) return;
  for (const bool is_upper : {false, true}) {
    const std::optional<SweptValue> edge = key.edge(level, is_upper);
    row.push_back(ResultTable::cell(edge ? axis.place_of(*edge) : std::nullopt));
  }
}

}  // namespace

ResultTable comparison_table(const Comparison& comparison, const StudyResults& results) {
  const std::string splits = comparison.study().splits.reported_names();
  const std::string filter = comparison.filter().text();
  ResultTable table{"comparison", fmt::format("{} of the located faults{}{}",
                                              comparison.unit().label(comparison.quantity()),
                                              splits.empty() ? "" : ", on the " + splits + " cases",
                                              filter.empty() ? "" : ", where " + filter)};
  std::vector<KeyAxis> axes;
  for (const Levels& key : comparison.by()) {
    const KeyAxis& axis = axes.emplace_back(comparison.study(), key);
    const std::string unit = axis.unit ? axis.unit->name : "";
    table.columns.push_back({unit.empty() ? key.key() : fmt::format("{} [{}]", key.key(), unit),
                             axis.words, unit.empty() ? "" : '(' + unit + ')'});
    if (key.is_binned())
      table.columns.insert(table.columns.end(), {{key.key() + ".from"}, {key.key() + ".to"}});
  }
  add_columns(table, comparison);
  double smallest = 1;
  for (const Cases& cases : comparison.groups()) {
    for (const Comparison::Method& method : comparison.methods()) {
      std::vector<Cell>& row = table.rows.emplace_back();
      for (std::size_t k = 0; k < axes.size(); ++k)
        add_group(row, comparison.by()[k], axes[k], cases);
      const CaseCounts counts(results, cases, method.locator);
      row.insert(row.end(), {method.name, static_cast<double>(counts.faults),
                             ResultTable::cell(counts.guessed_percent()),
                             ResultTable::cell(counts.located_percent())});
      if (const auto spread = Spread::of(comparison.values(results, cases, method))) {
        row.insert(row.end(), {spread->mean, spread->median, spread->upper, spread->worst});
        if (spread->mean != 0) smallest = std::min(smallest, std::abs(spread->mean));
      }
      row.resize(table.columns.size());
      if (counts.without_fault > 0)
        row.back() = 100 * static_cast<double>(counts.false_alarms) /
                     static_cast<double>(counts.without_fault);
    }
  }
  // The smallest mean gets two significant digits.
  const int decimals = std::clamp(1 - static_cast<int>(std::floor(std::log10(smallest))), 2, 5);
  for (ResultTable::Column& column : std::span(table.columns).last(5).first(4))
    column.decimals = decimals;
  return table;
}

}  // namespace bewley
