#include "reports/pages/study_page.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "records/base/strings.hpp"
#include "reports/figures/index_figure.hpp"
#include "reports/pages/error_figures.hpp"
#include "reports/pages/waveform_figures.hpp"

namespace bewley {
namespace {

constexpr std::size_t most_listed = 10;
constexpr std::size_t most_index_figures = 24;

void add_published(Page& page, const Study& study, const Report& report,
                   const StudyResults& results) {
  Figure figure{"Error here against the published one, case by case",
                {"Published error (% of the line)"},
                {"Error here (% of the line)"}};
  double largest = 0;
  for (std::size_t locator = 0; locator < study.locators.size(); ++locator) {
    Series series{study.locators[locator].name, Series::Style::points, locator};
    for (const std::size_t number : drawn_cases(study, results, locator)) {
      const std::optional<double> paper = report.published_error(number, locator);
      const std::optional<double> here = results.figure(number, locator, "error_percent");
      if (!paper || !here) continue;
      series.add(*paper, *here);
      largest = std::max({largest, *paper, *here});
    }
    if (!series.x.empty()) figure.series.push_back(std::move(series));
  }
  if (figure.series.empty()) return;
  figure.series.push_back({"equal", Series::Style::dashed, 7, {0, largest}, {0, largest}});
  page.add(figure);
}

const char* remark_on(const StudyResults::Verdict& verdict) {
  if (verdict.status == RowStatus::failed) return "failed";
  if (!verdict.has_truth) return "located, with no fault";
  if (!verdict.has_interval) return "";
  return verdict.covers_truth ? "within its interval" : "outside its interval";
}

// Lists the largest errors. Then it lists the first cases that failed, or that were located
// although they have no fault.
TextTable worst_table(const Study& study, const StudyResults& results, std::size_t locator) {
  std::vector<std::size_t> numbers = worst_cases(study, results, locator, most_listed);
  for (std::size_t number = 0, others = 0; number < study.sweep.cases() && others < most_listed;
       ++number) {
    const StudyResults::Verdict verdict = results.verdict(number, locator);
    if (verdict.status != RowStatus::failed &&
        (verdict.has_truth || verdict.status != RowStatus::located))
      continue;
    numbers.push_back(number);
    ++others;
  }
  TextTable table;
  table.add_column("case", "");
  table.add_column("error %", "");
  table.add_column("", "", true);
  for (const Axis& axis : study.sweep.axes()) table.add_column(axis.key(), "");
  for (const std::size_t number : numbers) {
    const StudyResults::Verdict verdict = results.verdict(number, locator);
    const std::optional<double> error = results.figure(number, locator, "error_percent");
    TextTable::Row& row = table.rows.emplace_back(TextTable::Row{
        std::to_string(number), error ? fmt::format("{:.3g}", *error) : "-", remark_on(verdict)});
    for (const SweptValue& value : study.sweep.values(number)) row.push_back(value.label());
  }
  return table;
}

void add_errors(Page& page, const Study& study, const StudyResults& results, std::size_t bins) {
  const std::vector<Figure> figures = error_figures(study, results);
  if (!figures.empty()) {
    page.add_heading("Error against each key");
    page.add_paragraph(
        "A dot is a located case. Of a large study, the worst and a random few hundred are drawn.");
  }
  for (const Figure& figure : figures) page.add(figure);
  const std::vector<HeatMap> maps = error_maps(study, results, bins);
  if (!maps.empty()) {
    page.add_heading("Heat maps");
    page.add_paragraph(
        "The mean error of the located cases, in % of the line, by the keys that move it most. If "
        "some faults were not located, or only guessed, the share of the others stands in "
        "brackets.");
  }
  for (const HeatMap& map : maps) page.add(map);
  page.add_heading("Worst cases");
  for (std::size_t locator = 0; locator < study.locators.size(); ++locator) {
    const TextTable table = worst_table(study, results, locator);
    if (table.rows.empty()) {
      page.add_paragraph(study.locators[locator].name + " located no case.");
    } else {
      page.add(study.locators[locator].name, table, locator >= 3);
    }
  }
}

}  // namespace

std::string study_page(const std::string& name, const Study& study, const Report& report,
                       const StudyResults& results, std::span<const ResultTable> sensitivity,
                       std::span<const ResultTable> more) {
  Page page("Study: " + name);
  const auto& [failed, first, reason] = results.failures();
  page.add_paragraph(counted(study.sweep.cases(), "case") +
                     (failed == 0 ? "."
                                  : fmt::format(", of which {} failed. The first is case {}: {}",
                                                failed, first, reason)));
  if (!study.locators.empty()) {
    page.add_heading("Summary");
    if (const std::string scope = report.scope(); !scope.empty()) page.add_paragraph(scope);
    for (const TextTable& table : report.summaries(results)) page.add("", table);
    if (const std::string text = report.conclusion(results); !text.empty()) page.add_listing(text);
    add_published(page, study, report, results);
  }
  if (const auto& choice = report.waveforms()) add_waveform_figures(page, study, *choice);
  if (!sensitivity.empty()) page.add_heading("Sensitivity");
  for (const ResultTable& table :
       sensitivity.first(std::min(sensitivity.size(), most_index_figures))) {
    if (!table.rows.empty()) page.add(index_figure(study, table));
  }
  for (const ResultTable& table : sensitivity) page.add(table.title, table.text(), true);
  if (!study.locators.empty()) add_errors(page, study, results, report.bins());
  const std::vector<Report::Titled> tables = report.case_tables(results);
  if (!tables.empty()) page.add_heading("Cases");
  for (const auto& [title, table] : tables) page.add(title, table);
  if (!more.empty()) page.add_heading("Models");
  for (const ResultTable& table : more) page.add(table.title, table.text());
  page.add_heading("The study");
  page.add_listing(study.resolved(), "With its scenario, as it was run");
  return page.html();
}

}  // namespace bewley
