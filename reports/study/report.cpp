#include "reports/study/report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "studies/analysis/statistics.hpp"
#include "studies/results/case_result.hpp"

namespace bewley {
namespace {

// By default, a small study prints its cases; errors are grouped by short lists and distributions.
constexpr std::size_t few_cases = 40;
constexpr std::size_t few_values = 13;

// A column of results.csv as people read it.
struct Figure {
  std::string_view column;
  std::string heading;
  double scale = 1;
  int decimals = 3;

  explicit Figure(std::string_view name) : column(name), heading(name) {
    const auto set = [&](std::string_view ending, std::string_view unit, double by, int places) {
      if (!name.ends_with(ending)) return;
      heading = fmt::format("{} {}", name.substr(0, name.size() - ending.size()), unit);
      scale = by;
      decimals = places;
    };
    set("_s", "us", 1e6, 1);
    set("_km", "km", 1, 3);
    set("_percent", "%", 1, 3);
    set("_ohm", "ohm", 1, 2);
    set("_deg", "deg", 1, 2);
    set("_a", "A", 1, 1);
  }

  [[nodiscard]] std::string text(std::optional<double> value) const {
    return value ? fmt::format("{:.{}f}", *value * scale, decimals) : "-";
  }
};

std::optional<double> figure_of(const Published::Row* row, std::string_view column) {
  if (row == nullptr) return std::nullopt;
  const auto found = row->figures.find(column);
  return found == row->figures.end() ? std::nullopt : std::optional(found->second);
}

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

Report::Report(const Study& study) : study_(&study) {
  const Field root(study.document, "");
  if (const auto table = root.find("published")) published_.emplace(*table, study);
  if (root.find("sensitivity")) sensitivity_.emplace(study);
  choose_usual_tables();

  const auto report = root.find("report");
  if (!report) return;
  report->allow({"tables", "summary", "by", "bins", "where", "columns"});
  if (const auto bins = report->find("bins"))
    bins_ = static_cast<std::size_t>(bins->integer(1, 1000));
  if (report->entry().find("tables") != nullptr) tables_.reset();
  if (const auto tables = report->find("tables")) tables_ = read_axes(*tables);
  if (const auto summary = report->find("summary")) summaries_ = {read_axes(*summary)};
  if (const auto by = report->find("by")) {
    if (!report->find("summary")) summaries_ = {{}};
    for (const std::size_t axis : read_axes(*by))
      summaries_.insert(summaries_.end() - 1, Axes{axis});
  }
  if (const auto where = report->find("where")) {
    for (const Field& values : where->members()) {
      const Entry key = Entry::scalar("", values.path(), values.entry().key_place);
      shown_.emplace_back().first = read_axes(Field(key, "report.where"))[0];
      for (const Field& value : values.items())
        shown_.back().second.push_back(SweptValue(value.entry()).label());
    }
  }
  if (const auto columns = report->find("columns")) {
    const std::vector<std::string_view> known = optional_columns(study);
    for (const Field& column : columns->items()) columns_.push_back(known[column.word(known)]);
  }
}

bool Report::is_shown(std::size_t number) const {
  return std::ranges::all_of(shown_, [&](const auto& values) {
    return std::ranges::count(values.second, study_->sweep.value(values.first, number).label()) > 0;
  });
}

Report::Axes Report::read_axes(const Field& keys) const {
  std::vector<std::string_view> known;
  for (const Axis& axis : study_->sweep.axes()) known.emplace_back(axis.key());
  Axes axes;
  for (const Field& key : keys.items()) {
    if (known.empty()) key.refuse("nothing is swept");
    axes.push_back(key.word(known));
  }
  return axes;
}

std::vector<Levels> Report::levels(const Axes& by) const {
  std::vector<Levels> all;
  for (const std::size_t axis : by) all.emplace_back(study_->sweep, axis, bins_);
  return all;
}

bool Report::has_relative_errors() const { return std::ranges::count(columns_, of_distance) > 0; }

std::vector<std::string_view> Report::table_columns() const {
  std::vector<std::string_view> columns;
  for (const std::string_view column : optional_columns(*study_)) {
    if ((published_ && published_->has(column)) || std::ranges::count(columns_, column) > 0)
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

std::string Report::label(std::size_t axis, std::size_t number) const {
  const SweptValue value = study_->sweep.value(axis, number);
  const bool is_as_written = study_->sweep.axes()[axis].source().kind != Entry::Kind::map;
  return is_as_written ? as_written(value) : value.label();
}

const Published::Row* Report::published(std::size_t number, std::size_t locator) const {
  return published_ ? published_->find(*study_, number, locator) : nullptr;
}

std::string Report::title(const Axes& by, const Cases& cases) const {
  std::vector<std::string> parts;
  for (const Levels& key : levels(by))
    parts.push_back(fmt::format("{} = {}", key.key(), key.label(key.of(cases[0]))));
  std::vector<std::string> sources;
  for (const std::size_t number : cases) {
    const Published::Row* const row = published(number, 0);
    if (row != nullptr && !row->label.empty()) sources.push_back(row->label);
  }
  if (!sources.empty() && std::ranges::count(sources, sources[0]) == std::ssize(sources)) {
    parts.push_back("beside the published " + sources[0]);
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

TextTable Report::case_table(const Axes& by, const Cases& cases,
                             const StudyResults& results) const {
  const std::vector<Locator>& locators = study_->locators;
  TextTable table;
  table.add_column("case", "");
  Axes shown;
  for (std::size_t axis = 0; axis < study_->sweep.axes().size(); ++axis) {
    if (std::ranges::count(by, axis) > 0 && !Levels(study_->sweep, axis, bins_).is_binned())
      continue;
    shown.push_back(axis);
    table.add_column(study_->sweep.axes()[axis].key(), "");
  }
  if (locators.size() > 1) table.add_column("method", "", true);
  const auto is_published = [this](std::string_view column) {
    return published_ && published_->has(column);
  };
  std::vector<Figure> figures;
  for (const std::string_view column : table_columns()) figures.emplace_back(column);
  for (const Figure& figure : figures) {
    table.add_column(figure.heading, published_ ? "here" : "");
    if (is_published(figure.column)) table.add_column("", "paper");
  }
  table.add_column("status", "", true);

  for (const std::size_t number : cases) {
    for (std::size_t locator = 0; locator < locators.size(); ++locator) {
      TextTable::Row& row = table.rows.emplace_back(1, std::to_string(number));
      for (const std::size_t axis : shown) row.push_back(label(axis, number));
      if (locators.size() > 1) row.push_back(locators[locator].name);
      const Published::Row* const paper = published(number, locator);
      for (const Figure& figure : figures) {
        row.push_back(figure.text(results.figure(number, locator, figure.column)));
        if (is_published(figure.column))
          row.push_back(figure.text(figure_of(paper, figure.column)));
      }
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
  const std::vector<Cases> groups = groups_of(study_->sweep, keys);
  const bool has_negatives = std::ranges::any_of(
      groups, [&](const Cases& cases) { return CaseCounts(results, cases, 0).without_fault > 0; });
  TextTable table;
  for (const Levels& key : keys) table.add_column(key.key(), "");
  table.add_column("method", "", true);
  for (const char* const count : {"cases", "located", "ambiguous", "other"})
    table.add_column(count, "");
  if (has_negatives) table.add_column("located", "no fault");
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
      add_errors(row, results, cases, locator);
    }
  }
  return table;
}

std::optional<double> Report::published_error(std::size_t number, std::size_t locator) const {
  return figure_of(published(number, locator), "error_percent");
}

std::vector<Report::Titled> Report::case_tables(const StudyResults& results) const {
  std::vector<Titled> all;
  if (!tables_ || study_->locators.empty()) return all;
  for (Cases& cases : groups_of(study_->sweep, levels(*tables_))) {
    std::erase_if(cases, [this](std::size_t number) { return !is_shown(number); });
    if (!cases.empty())
      all.emplace_back(title(*tables_, cases), case_table(*tables_, cases, results));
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
      if (published(number, locator) != nullptr) return "";
    }
  }
  return fmt::format("No case has exactly one row of the published table with its values. {}\n",
                     published_->explain_mismatch(*study_));
}

std::string Report::render(const StudyResults& results) const {
  if (study_->locators.empty()) return "";
  std::vector<std::string> parts;
  for (const auto& [title, table] : case_tables(results))
    parts.push_back((title.empty() ? "" : title + '\n') + table.render());
  if (std::string cause = why_nothing_is_published(); !cause.empty())
    parts.push_back(std::move(cause));
  for (const TextTable& table : summaries(results)) parts.push_back(table.render());
  return fmt::format("{}", fmt::join(parts, "\n"));
}

}  // namespace bewley
