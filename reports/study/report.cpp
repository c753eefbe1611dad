#include "reports/study/report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "locators/forcing.hpp"
#include "reports/study/printed_column.hpp"
#include "reports/study/side_by_side.hpp"
#include "studies/analysis/statistics.hpp"
#include "studies/results/case_result.hpp"

namespace bewley {
namespace {

// By default, a small study prints its cases; errors are grouped by short lists and distributions.
constexpr std::size_t few_cases = 40;
constexpr std::size_t few_values = 13;

constexpr std::string_view of_distance = "error_of_distance_percent";

std::vector<std::string_view> optional_columns(const Study& study) {
  std::vector<std::string_view> columns = detail_columns(study);
  columns.insert(columns.end(), {"true_km", "uncertainty_km", of_distance, "error_km"});
  return columns;
}

void add_figures(TextTable::Row& row, const std::optional<Spread>& spread,
                 std::initializer_list<double Spread::*> figures) {
  for (const auto figure : figures)
    row.push_back(spread ? fmt::format("{:.3f}", *spread.*figure) : "-");
}

std::string percent_text(std::optional<double> percent) {
  return percent ? share_text(*percent, 1) : "-";
}

}  // namespace

void Report::choose_usual_tables() {
  const std::vector<Axis>& axes = study_->sweep.axes();
  const bool is_small = study_->sweep.cases() <= few_cases;
  if (published_ || is_small) tables_.emplace();
  for (std::size_t axis = 0; axis < axes.size() && !is_small; ++axis) {
    if (axes[axis].size() == 1 || (sensitivity_ && axes[axis].is_random())) continue;
    if (tables_ && !axes[axis].is_random() && axes[axis].takes_words()) tables_->push_back(axis);
    if (axes[axis].size() <= few_values) summaries_.push_back({axis});
  }
  summaries_.emplace_back();
}

Report::Report(const Study& study) : study_(&study), shown_(study) {
  const Field root(study.document, "");
  if (const auto table = root.find("published")) published_.emplace(*table, study);
  if (root.find("sensitivity")) sensitivity_.emplace(study);
  choose_usual_tables();

  const auto report = root.find("report");
  if (!report) return;
  report->allow({"tables", "summary", "by", "bins", "where", "columns", "side_by_side", "claims",
                 "note", "waveforms", "verdicts"});
  if (const auto verdicts = report->find("verdicts")) shows_verdicts_ = verdicts->flag();
  if (const auto bins = report->find("bins"))
    bins_ = static_cast<std::size_t>(bins->integer(1, 1000));
  if (report->entry().find("tables") != nullptr) tables_.reset();
  if (const auto tables = report->find("tables")) tables_ = read_keys(*tables, study);
  if (const auto summary = report->find("summary")) summaries_ = {read_keys(*summary, study)};
  if (const auto by = report->find("by")) {
    if (!report->find("summary")) summaries_ = {{}};
    for (const std::size_t axis : read_keys(*by, study))
      summaries_.insert(summaries_.end() - 1, Axes{axis});
  }
  if (const auto where = report->find("where")) shown_.add(*where);
  if (const auto columns = report->find("columns")) {
    const std::vector<std::string_view> known = optional_columns(study);
    for (const Field& column : columns->items()) columns_.push_back(known[column.word(known)]);
  }
  if (const auto layout = report->find("side_by_side")) read_side_by_side(*layout);
  if (const auto claims = report->find("claims")) claims_ = read_claims(*claims, study, paper());
  if (const auto note = report->find("note")) note_ = note->text();
  if (const auto waveforms = report->find("waveforms"))
    waveforms_ = WaveformChoice::read(*waveforms, study, bins_);
}

void Report::read_side_by_side(const Field& field) {
  const bool has_columns = field.entry().kind == Entry::Kind::list;
  is_side_by_side_ = has_columns || field.flag();
  if (!has_columns) return;
  const std::vector<std::string_view> known = optional_columns(*study_);
  for (const Field& column : field.items()) {
    // The paper may have a column that this choice of locators does not give.
    if (published_ && published_->has_label(column.text())) continue;
    columns_.push_back(known[column.word(known)]);
  }
}

std::vector<Levels> Report::levels(const Axes& by) const {
  std::vector<Levels> all;
  for (const std::size_t axis : by) all.emplace_back(*study_, axis, bins_);
  return all;
}

bool Report::has_relative_errors() const { return std::ranges::count(columns_, of_distance) > 0; }

std::vector<std::string_view> Report::table_columns() const {
  std::vector<std::string_view> columns;
  for (const std::string_view column : optional_columns(*study_)) {
    const bool is_published = published_ && published_->has(column);
    if ((is_published && !is_side_by_side_) || std::ranges::count(columns_, column) > 0)
      columns.push_back(column);
  }
  columns.insert(columns.end(), {"estimate_km", "error_percent"});
  return columns;
}

StudyResults Report::empty_results() const {
  std::vector<std::string_view> columns =
      tables_ ? table_columns() : std::vector<std::string_view>{"error_percent"};
  if (!tables_ && has_relative_errors()) columns.push_back(of_distance);
  for (const std::string_view column :
       sensitivity_ ? sensitivity_->columns() : std::vector<std::string_view>{}) {
    if (std::ranges::count(columns, column) == 0) columns.push_back(column);
  }
  return {*study_, std::move(columns)};
}

Axes Report::varying_keys(const Axes& by) const {
  Axes keys;
  for (std::size_t axis = 0; axis < study_->sweep.axes().size(); ++axis) {
    if (std::ranges::count(by, axis) == 0 || Levels(*study_, axis, bins_).is_binned())
      keys.push_back(axis);
  }
  return keys;
}

std::string Report::title(const Axes& by, const Cases& cases) const {
  std::vector<std::string> parts;
  for (const Levels& key : levels(by))
    parts.push_back(fmt::format("{} = {}", key.key(), key.label(key.of(cases[0]))));
  std::vector<std::string> sources;
  for (const std::size_t number : cases) {
    const Published::Row* const row = published_ ? published_->find(*study_, number, 0) : nullptr;
    if (row != nullptr && !row->label.empty()) sources.push_back(row->label);
  }
  if (!sources.empty() && std::ranges::count(sources, sources[0]) == std::ssize(sources)) {
    parts.push_back("beside the published " + sources[0]);
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

TextTable Report::case_table(const Axes& keys, const Cases& cases,
                             const StudyResults& results) const {
  const std::vector<std::string_view> names = table_columns();
  if (is_side_by_side_) return SideBySide{*study_, paper(), results, names}.table(keys, cases);
  const std::vector<StudyLocator>& locators = study_->locators;
  TextTable table;
  table.add_column("case", "");
  for (const std::size_t axis : keys) table.add_column(study_->sweep.axes()[axis].key(), "");
  if (locators.size() > 1) table.add_column("method", "", true);
  const auto is_published = [this](std::string_view column) {
    return published_ && published_->has(column);
  };
  const std::vector<PrintedColumn> columns(names.begin(), names.end());
  for (const PrintedColumn& each : columns) {
    table.add_column(each.heading(), published_ ? "here" : "");
    if (is_published(each.column)) table.add_column("", "paper");
  }
  if (published_) table.note = published_->borrowing_note(*study_, cases);
  if (!table.note.empty()) table.add_column("", "");
  table.add_column("status", "", true);

  for (const Cases::value_type number : cases) {
    for (std::size_t locator = 0; locator < locators.size(); ++locator) {
      TextTable::Row& row = table.rows.emplace_back(1, std::to_string(number));
      for (const std::size_t axis : keys) row.push_back(value_label(study_->sweep, axis, number));
      if (locators.size() > 1) row.push_back(locators[locator].name);
      for (const PrintedColumn& each : columns) {
        row.push_back(each.text(results.figure(number, locator, each.column)));
        if (is_published(each.column))
          row.push_back(each.text(paper()->figure(*study_, number, locator, each.column)));
      }
      if (!table.note.empty()) row.push_back(paper()->borrowing_mark(*study_, {number}));
      row.emplace_back(status_name(results.verdict(number, locator).status));
    }
  }
  return table;
}

void Report::add_errors(TextTable::Row& row, const StudyResults& results, const Cases& cases,
                        std::size_t locator) const {
  const std::optional<Spread> errors = Spread::of(results, cases, locator, "error_percent");
  add_figures(row, errors, {&Spread::mean});
  if (!published_) add_figures(row, errors, {&Spread::median, &Spread::upper});
  add_figures(row, errors, {&Spread::worst});
  if (published_ && published_->has("error_percent")) {
    std::vector<double> paper;
    for (const std::size_t number : cases) {
      if (const auto error = published_error(number, locator)) paper.push_back(*error);
    }
    add_figures(row, Spread::of(std::move(paper)), {&Spread::mean, &Spread::worst});
  }
  if (has_relative_errors())
    add_figures(row, Spread::of(results, cases, locator, of_distance),
                {&Spread::mean, &Spread::worst});
}

TextTable Report::summary(const Axes& by, const StudyResults& results) const {
  const std::vector<Levels> keys = levels(by);
  const std::vector<Cases> groups = groups_of(*study_, keys);
  const bool has_negatives = std::ranges::any_of(
      groups, [&](const Cases& cases) { return CaseCounts(results, cases, 0).without_fault > 0; });
  const bool has_guesses = std::ranges::count(detail_columns(*study_), guessed_detail) > 0;
  TextTable table;
  for (const Levels& key : keys) table.add_column(key.key(), "");
  table.add_column("method", "", true);
  for (const char* const count : {"cases", "located", "ambiguous", "other"})
    table.add_column(count, "");
  if (has_negatives) table.add_column("located", "no fault");
  if (shows_verdicts_) {
    for (const char* const count : {"right", "wrong"}) table.add_column(count, "");
  }
  if (has_guesses) table.add_column("guessed", "%");
  table.add_column("located", "%");
  table.add_column("error %", "mean");
  if (!published_) {
    for (const char* const figure : {"median", "95 %"}) table.add_column("", figure);
  }
  table.add_column("", "worst");
  for (const auto& [heading, is_shown] :
       {std::pair("paper", published_ && published_->has("error_percent")),
        std::pair("% of distance", has_relative_errors())}) {
    if (!is_shown) continue;
    table.add_column(heading, "mean");
    table.add_column("", "worst");
  }
  if (published_ && published_->has("error_percent"))
    table.note = published_->borrowing_note(*study_, groups_of(*study_, {})[0]);
  if (!table.note.empty()) table.add_column("", "");

  for (const Cases& cases : groups) {
    for (std::size_t locator = 0; locator < study_->locators.size(); ++locator) {
      TextTable::Row& row = table.rows.emplace_back();
      for (const Levels& key : keys) row.push_back(key.label(key.of(cases[0])));
      row.push_back(study_->locators[locator].name);
      const CaseCounts counts(results, cases, locator);
      for (const std::size_t count : {cases.size(), counts.located, counts.ambiguous,
                                      cases.size() - counts.located - counts.ambiguous})
        row.push_back(std::to_string(count));
      if (has_negatives)
        row.push_back(counts.without_fault == 0
                          ? "-"
                          : fmt::format("{} of {}", counts.false_alarms, counts.without_fault));
      if (shows_verdicts_)
        row.insert(row.end(), {std::to_string(counts.right), std::to_string(counts.wrong)});
      if (has_guesses) row.push_back(percent_text(counts.guessed_percent()));
      row.push_back(percent_text(counts.located_percent()));
      add_errors(row, results, cases, locator);
      if (!table.note.empty()) row.push_back(paper()->borrowing_mark(*study_, cases));
    }
  }
  return table;
}

std::optional<double> Report::published_error(std::size_t number, std::size_t locator) const {
  return published_ ? published_->figure(*study_, number, locator, "error_percent") : std::nullopt;
}

std::vector<Report::Titled> Report::case_tables(const StudyResults& results) const {
  std::vector<Titled> all;
  if (!tables_ || study_->locators.empty()) return all;
  for (Cases& cases : groups_of(*study_, levels(*tables_))) {
    std::erase_if(cases, [this](std::size_t number) { return !shown_.passes(number); });
    if (!cases.empty())
      all.emplace_back(title(*tables_, cases), case_table(varying_keys(*tables_), cases, results));
  }
  return all;
}

std::vector<TextTable> Report::summaries(const StudyResults& results) const {
  std::vector<TextTable> all;
  all.reserve(summaries_.size());
  for (const Axes& by : summaries_) all.push_back(summary(by, results));
  return all;
}

std::string Report::why_nothing_is_published() const {
  if (!published_ || study_->locators.empty()) return "";
  for (std::size_t number = 0; number < study_->sweep.cases(); ++number) {
    for (std::size_t locator = 0; locator < study_->locators.size(); ++locator) {
      if (published_->find(*study_, number, locator) != nullptr) return "";
    }
  }
  return fmt::format("No case has exactly one row of the published table with its values. {}\n",
                     published_->explain_mismatch(*study_));
}

std::string Report::scope() const {
  const std::string splits = study_->splits.reported_names();
  return splits.empty() ? "" : fmt::format("Only the {} cases are counted.", splits);
}

std::string Report::conclusion(const StudyResults& results) const {
  return judge_claims(claims_, *study_, paper(), results) + wrapped(note_);
}

std::string Report::render(const StudyResults& results) const {
  if (study_->locators.empty()) return "";
  std::vector<std::string> parts;
  if (const std::string text = scope(); !text.empty()) parts.push_back(text + '\n');
  for (const auto& [title, table] : case_tables(results))
    parts.push_back((title.empty() ? "" : title + '\n') + table.render());
  if (std::string cause = why_nothing_is_published(); !cause.empty())
    parts.push_back(std::move(cause));
  for (const TextTable& table : summaries(results)) parts.push_back(table.render());
  if (std::string text = conclusion(results); !text.empty()) parts.push_back(std::move(text));
  return fmt::format("{}", fmt::join(parts, "\n"));
}

}  // namespace bewley
