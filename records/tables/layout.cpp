#include "records/tables/layout.hpp"

#include <algorithm>
#include <span>
#include <tuple>

#include "records/base/strings.hpp"
#include "records/input/recorder_units.hpp"
#include "records/tables/headings.hpp"
#include "records/tables/times.hpp"

namespace bewley {
namespace {

// The column types are found from this many rows at the end of the preview, below any title.
constexpr std::size_t typical_rows = 10;

std::optional<double> number_in(std::string text) {
  std::ranges::replace(text, ',', '.');
  return try_number(text.starts_with("\u2212") ? text.substr(3) : text);
}

bool is_value(const CsvCell& cell) {
  return number_in(cell.text) || read_duration(cell.text) || read_clock_time(cell.text);
}

std::size_t values_in(const CsvRow& row) {
  return static_cast<std::size_t>(std::ranges::count_if(row, is_value));
}

bool has_time(const CsvRow& row) {
  return row.size() > 1 && std::ranges::any_of(row, names_time, &CsvCell::text);
}

bool is_units(const CsvRow& row) {
  const auto units = std::ranges::count_if(row, [](const CsvCell& cell) {
    const std::string unit = unit_in(cell.text);
    return time_unit(unit) || voltage_or_current_unit(unit) || try_unit(unit);
  });
  const auto others = std::ranges::count_if(
      row, [](const CsvCell& cell) { return !cell.text.empty() && !is_value(cell); });
  return units > 0 && (2 * units >= others || time_unit(unit_in(row[0].text)));
}

// A data frame without names numbers its columns from 0.
bool counts_columns(const CsvRow& row) {
  const std::size_t first = row[0].text.empty() ? 1 : 0;
  for (std::size_t k = first; k < row.size(); ++k) {
    if (row[k].text != std::to_string(k - first)) return false;
  }
  return row.size() > first + 3;
}

// Removes the comment mark that NumPy puts before the header. In a space-separated table, a unit in
// brackets is joined to the name before it.
void tidy_heading_row(CsvRow& row, char separator) {
  std::string& first = row[0].text;
  if (const std::size_t start = first.find_first_not_of("#%/ "); start > 0 && first != "#N/A") {
    const bool is_name = start == std::string::npos && separator != ' ';
    if (!is_name) first.erase(0, start);
    if (first.empty() && separator == ' ' && row.size() > 1) row.erase(row.begin());
  }
  const auto is_bracketed = [](const CsvCell& cell) { return cell.text.find_first_of("[(") == 0; };
  if (separator != ' ' || is_bracketed(row[0])) return;
  for (std::size_t k = row.size(); k-- > 1;) {
    if (!is_bracketed(row[k])) continue;
    row[k - 1].text += ' ' + row[k].text;
    row.erase(row.begin() + static_cast<std::ptrdiff_t>(k));
  }
}

// In a space-separated table, a heading may contain spaces, as in "Voltage A" and "t / s". Its
// words are joined if the row then has the width of the table.
void join_words(CsvRow& row, std::size_t width) {
  if (row.size() <= width) return;
  for (const bool by_gaps : {true, false}) {
    CsvRow joined{row[0]};
    for (std::size_t k = 1; k < row.size(); ++k) {
      const bool belongs =
          by_gaps ? row[k].column == row[k - 1].column + std::ssize(row[k - 1].text) + 1
                  : row[k].text == "/" || row[k - 1].text == "/";
      if (belongs) {
        joined.back().text += ' ' + row[k].text;
      } else {
        joined.push_back(row[k]);
      }
    }
    if (joined.size() != width) continue;
    row = std::move(joined);
    return;
  }
}

// The start of the file, as one separator splits it.
class Candidate {
 public:
  Candidate(const std::shared_ptr<const SourceText>& source, char separator)
      : separator_(separator), rows_(CsvReader::first_rows(source, separator)) {
    const std::size_t count = std::min(rows_.size(), typical_rows);
    for (const CsvRow& row : std::span(rows_).last(count)) {
      if (!row[0].text.starts_with('#') && values_in(row) >= values_in(typical_)) typical_ = row;
    }
    if (values_in(typical_) == 0) typical_.clear();
    first_value_column_ =
        static_cast<std::size_t>(std::ranges::find_if(typical_, is_value) - typical_.begin());
    while (first_ < rows_.size() && !starts_samples(first_)) ++first_;
    for (CsvRow& row : std::span(rows_).first(first_)) {
      tidy_heading_row(row, separator);
      if (separator == ' ') join_words(row, typical_.size());
    }
    add_row_number_heading();
    find_names();
  }

  // The right separator gives a header that fits, the most numbers, and the fewest other cells.
  [[nodiscard]] auto score() const {
    const bool fits = names_ && has_time(rows_[*names_]) && values_in(typical_) > 1 &&
                      rows_[*names_].size() == typical_.size();
    return std::tuple(fits, values_in(typical_), names_.has_value(), -std::ssize(typical_));
  }

  [[nodiscard]] std::optional<TableLayout> layout() const {
    if (!names_ && first_ == rows_.size()) return std::nullopt;
    TableLayout layout{separator_, names_.has_value()};
    std::size_t next = first_;
    if (names_) {
      layout.names = rows_[*names_];
      if (*names_ > 0) {
        const CsvRow& above = rows_[*names_ - 1];
        if (above.size() == layout.names.size() && values_in(above) == 0 && is_units(above))
          layout.units = above;
      }
      // Below the names, a row of mostly numbers is a sample with a bad cell. It must be reported.
      for (next = *names_ + 1; next < first_; ++next) {
        if (is_units(rows_[next])) {
          layout.units = rows_[next];
        } else if (2 * values_in(rows_[next]) >= rows_[next].size() && rows_[next].size() > 1) {
          break;
        }
      }
    } else {
      std::size_t width = 0;
      for (const CsvRow& row : std::span(rows_).subspan(first_)) {
        if (!row[0].text.starts_with('#')) width = std::max(width, row.size());
      }
      layout.names.assign(width, {"", rows_[first_][0].line, 1});
      if (first_ > 0 && is_units(rows_[first_ - 1])) layout.units = rows_[first_ - 1];
    }
    layout.first_line = next < rows_.size() ? rows_[next][0].line : rows_.back().back().line + 1;
    take_spacing(layout);
    layout.units.resize(layout.names.size());
    return layout;
  }

 private:
  // R writes no heading over its column of row numbers.
  void add_row_number_heading() {
    if (first_ == 0 || first_ + 1 >= rows_.size()) return;
    CsvRow& above = rows_[first_ - 1];
    if (above.size() + 1 == typical_.size() && above.size() > 1 && values_in(above) == 0 &&
        rows_[first_][0].text == "1" && rows_[first_ + 1][0].text == "2") {
      above.insert(above.begin(), {"", above[0].line, 1});
    }
  }

  // A title may start with a number too, but it is not as wide as the table.
  [[nodiscard]] bool starts_samples(std::size_t index) const {
    const CsvRow& row = rows_[index];
    if (typical_.empty() || first_value_column_ >= row.size() ||
        !is_value(row[first_value_column_]) || counts_columns(row))
      return false;
    const bool follows_header =
        index > 0 && rows_[index - 1].size() >= typical_.size() && values_in(rows_[index - 1]) == 0;
    const bool is_in_title = std::ranges::any_of(std::span(rows_).subspan(index), has_time) &&
                             std::ranges::none_of(std::span(rows_).first(index), has_time);
    return !is_in_title && (follows_header || 2 * values_in(row) > values_in(typical_));
  }

  // The row of names is the nearest row above the samples with a heading for time. If there is
  // none, it is the nearest row that is as wide as the table and is not a row of units.
  void find_names() {
    std::optional<std::size_t> wide;
    std::optional<std::size_t> narrow_with_time;
    for (std::size_t k = first_; k-- > 0;) {
      const CsvRow& row = rows_[k];
      const bool is_wide = row.size() >= typical_.size();
      const bool are_units = is_units(row) && (k > 0 || !has_time(row));
      if (has_time(row) && is_wide && !(are_units && has_time(rows_[k - 1]))) {
        names_ = k;
        return;
      }
      if (has_time(row) && !narrow_with_time && k + 1 == first_ && values_in(row) == 0 &&
          separator_ != ' ') {
        narrow_with_time = k;
      }
      const bool fits = separator_ == ' ' ? row.size() == typical_.size() : is_wide;
      if (!wide && !typical_.empty() && fits && !are_units && k + 3 >= first_) wide = k;
    }
    names_ = wide ? wide : narrow_with_time;
  }

  // Rigol's header ends in "Start" and "Increment", and their values stand in the row of units.
  static void take_spacing(TableLayout& layout) {
    const std::size_t width = layout.names.size();
    if (width < 4 || layout.units.size() != width ||
        !equal_ignoring_case(layout.names[width - 2].text, "start") ||
        !equal_ignoring_case(layout.names[width - 1].text, "increment")) {
      return;
    }
    const std::optional<double> start = number_in(layout.units[width - 2].text);
    const std::optional<double> interval = number_in(layout.units[width - 1].text);
    if (!start || !interval) return;
    layout.spacing = {*start, *interval};
    layout.names.resize(width - 2);
  }

  char separator_;
  std::vector<CsvRow> rows_;
  CsvRow typical_;                      ///< A row of samples.
  std::size_t first_value_column_ = 0;  ///< The first column that holds values.
  std::size_t first_ = 0;               ///< The first row of samples.
  std::optional<std::size_t> names_;
};

}  // namespace

TableLayout find_layout(const std::shared_ptr<const SourceText>& source) {
  Candidate best(source, '\t');
  for (const char separator : {';', ',', ' '}) {
    Candidate other(source, separator);
    if (other.score() > best.score()) best = std::move(other);
  }
  if (std::optional<TableLayout> layout = best.layout()) return std::move(*layout);
  throw InputError(Place{source, 1, 1},
                   "found no table of samples, with a time column and at least one channel");
}

}  // namespace bewley
