#include "reports/study/published.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "records/base/strings.hpp"
#include "records/input/csv_table.hpp"
#include "records/input/named_file.hpp"
#include "reports/study/case_filter.hpp"
#include "studies/results/case_result.hpp"

namespace bewley {
namespace {

constexpr std::string_view borrowed_row_mark = "*";

struct Column {
  enum class Role { label, key, figure, method };

  std::string name;
  Role role = Role::label;
  std::size_t axis = 0;
  std::string unit;  ///< As the heading has it.
  double scale = 1;
};

// A heading is often all in one letter case, as in "DISTANCE_KM". Of the units that it may then
// mean, the swept key's own values show which is right.
double scale_of(const std::string& unit, const Axis& axis) {
  const SweptValue example = axis.is_random() ? axis.quantile(0.5) : axis.value(0);
  const std::string lower = lower_case(unit);
  const std::string upper = upper_case(unit);
  const std::size_t last = std::max<std::size_t>(unit.size(), 1) - 1;
  for (const std::string& spelling :
       {unit, lower, lower.substr(0, last) + upper.substr(last),
        upper.substr(0, 1) + lower.substr(std::min<std::size_t>(1, unit.size()))}) {
    const std::optional<Quantity> known = try_unit(spelling);
    if (known && example.real() && known->dimension == example.quantity().value().dimension)
      return known->value.real();
  }
  if (unit == "%" || lower == "percent") return example.is_percent() ? 0.01 : 1;
  const std::optional<Quantity> as_written = try_unit(unit);
  return as_written ? as_written->value.real() : 1;
}

// The same text for two ways of writing one value.
std::string canonical(std::optional<double> number, std::string_view text) {
  if (number) return fmt::format("{:.6g}", *number);
  const std::string word = lower_case(text);
  if (word == "yes" || word == "on") return "true";
  return word == "no" || word == "off" ? "false" : word;
}

// How well a column's name fits a swept key; 0 if not at all.
int fit(const std::string& column, const std::string& key) {
  const std::string name = lower_case(key);
  const std::vector<std::string_view> parts = split(name, '.');
  if (column == name) return 3;
  if (('_' + column + '_').find(fmt::format("_{}_", parts.back())) != std::string::npos) return 2;
  return column == parts.front() ? 1 : 0;
}

void match_keys(std::vector<Column>& columns, const std::vector<Axis>& axes) {
  for (const int needed : {3, 2, 1}) {
    for (std::size_t axis = 0; axis < axes.size(); ++axis) {
      const auto is_taken = [axis](const Column& column) {
        return column.role == Column::Role::key && column.axis == axis;
      };
      const auto fitting = std::ranges::find_if(columns, [&](const Column& column) {
        return column.role == Column::Role::label && fit(column.name, axes[axis].key()) == needed;
      });
      if (fitting == columns.end() || std::ranges::any_of(columns, is_taken)) continue;
      fitting->role = Column::Role::key;
      fitting->axis = axis;
    }
  }
}

void name_keys(std::vector<Column>& columns, const Field& names, const std::vector<Axis>& axes) {
  std::vector<std::string_view> keys;
  keys.reserve(axes.size());
  for (const Axis& axis : axes) keys.emplace_back(axis.key());
  for (const Field& name : names.members()) {
    std::string wanted = lower_case(name.path());
    std::ranges::replace(wanted, ' ', '_');
    const auto column = std::ranges::find(columns, wanted, &Column::name);
    if (column == columns.end()) name.refuse("the table has no such column");
    column->role = Column::Role::key;
    column->axis = name.word(keys);
  }
}

std::vector<Column> columns_of(const CsvRow& header, const std::vector<std::string_view>& figures) {
  std::vector<Column> columns;
  for (const CsvCell& cell : header) {
    const CsvHeading heading = split_heading(cell.text);
    Column column{lower_case(heading.name)};
    std::ranges::replace(column.name, ' ', '_');
    const std::size_t mark = heading.name.find_last_of("_ ");
    column.unit = heading.unit.empty() && mark != std::string::npos ? heading.name.substr(mark + 1)
                                                                    : heading.unit;
    if (std::ranges::count(figures, column.name) > 0) column.role = Column::Role::figure;
    if (column.name == "method") column.role = Column::Role::method;
    columns.push_back(std::move(column));
  }
  return columns;
}

}  // namespace

Published::Published(const Field& field, const Study& study) {
  const bool is_map = field.entry().kind == Entry::Kind::map;
  if (is_map) field.allow({"file", "columns", "also"});
  std::vector<std::string_view> known = detail_columns(study);
  known.insert(known.end(), {"estimate_km", "error_percent", "error_of_distance_percent"});
  CsvReader reader(
      read_named_file(is_map ? field["file"] : field, study.document.find("tables")),
      [&known](const CsvRow& row) {
        return std::ranges::count(columns_of(row, known), Column::Role::figure, &Column::role) > 0;
      },
      "a column such as estimate_km or error_percent");
  std::vector<Column> columns = columns_of(reader.header(), known);
  if (const auto names = is_map ? field.find("columns") : std::nullopt) {
    name_keys(columns, *names, study.sweep.axes());
  }
  match_keys(columns, study.sweep.axes());
  for (Column& column : columns) {
    if (column.role == Column::Role::key) {
      axes_.push_back(column.axis);
      key_headings_.push_back(column.name);
      column.scale = scale_of(column.unit, study.sweep.axes()[column.axis]);
    }
    if (column.role == Column::Role::label) labels_.push_back(column.name);
    if (column.role == Column::Role::figure) figures_.push_back(column.name);
    if (column.role == Column::Role::method) names_methods_ = true;
  }

  for (CsvRow cells; reader.next(cells);) {
    Row row;
    std::vector<std::string> keys;
    for (std::size_t k = 0; k < columns.size(); ++k) {
      const auto& [name, role, axis, unit, scale] = columns[k];
      const std::string& text = cells[k].text;
      if (role == Column::Role::key) {
        const std::optional<double> number = reader.number(cells[k]);
        const std::optional<Quantity> quantity =
            number ? Quantity{*number * scale} : try_quantity(text);
        keys.push_back(
            canonical(quantity ? std::optional(quantity->value.real()) : std::nullopt, text));
      } else if (role == Column::Role::method) {
        row.method = text;
      } else if (role == Column::Role::label) {
        row.label += fmt::format("{}{} {}", row.label.empty() ? "" : ", ", name, text);
      } else if (const std::optional<double> number = reader.number(cells[k])) {
        row.figures[name] = *number;
      } else if (!text.empty() && text != "-") {
        throw InputError(reader.place(cells[k]),
                         fmt::format("{} is \"{}\", but it must be a number", name, text));
      }
    }
    rows_.emplace(std::move(keys), std::move(row));
  }
  if (const auto loans = is_map ? field.find("also") : std::nullopt) read_loans(*loans, study);
}

void Published::read_loans(const Field& field, const Study& study) {
  for (const Field& item : field.items()) {
    item.allow({"key", "rows", "beside"});
    const Field key = item["key"];
    if (key.entry().kind != Entry::Kind::scalar) key.refuse("it must be one swept key");
    const std::size_t axis = read_axes(key, study.sweep)[0];
    const auto place = std::ranges::find(axes_, axis);
    if (place == axes_.end()) key.refuse("the table has no column for that key");
    const SweptValue rows(item["rows"].entry());
    const SweptValue beside(item["beside"].entry());
    Loan loan{
        static_cast<std::size_t>(place - axes_.begin()), canonical(rows.real(), rows.text()),
        canonical(beside.real(), beside.text()),
        fmt::format("The paper's rows for {} = {} stand beside {} here.",
                    study.sweep.axes()[axis].key(), item["rows"].text(), item["beside"].text())};
    if (std::ranges::none_of(rows_,
                             [&loan](const auto& row) { return row.first[loan.key] == loan.rows; }))
      item["rows"].refuse("the table has no row with that value");
    if (rows.quantity() && (!beside.quantity() || beside.quantity().value().dimension !=
                                                      rows.quantity().value().dimension))
      item["beside"].refuse(R"(it must be the same kind of quantity as "rows")");
    loans_.push_back(std::move(loan));
  }
}

const Published::Loan* Published::borrow(std::vector<std::string>& keys) const {
  if (loans_.empty() || rows_.contains(keys)) return nullptr;
  for (const Loan& loan : loans_) {
    if (keys[loan.key] != loan.beside) continue;
    keys[loan.key] = loan.rows;
    if (rows_.contains(keys)) return &loan;
    keys[loan.key] = loan.beside;
  }
  return nullptr;
}

std::string Published::borrowing_mark(const Study& study, const Cases& cases) const {
  return borrowing_note(study, cases).empty() ? "" : std::string(borrowed_row_mark);
}

std::string Published::borrowing_note(const Study& study, const Cases& cases) const {
  if (loans_.empty()) return "";
  std::set<std::string_view> notes;
  for (const std::size_t number : cases) {
    std::vector<std::string> keys = keys_of(study, number);
    if (const Loan* const loan = borrow(keys)) notes.insert(loan->note);
  }
  return notes.empty() ? "" : fmt::format("{} {}", borrowed_row_mark, fmt::join(notes, " "));
}

bool Published::has_label(std::string_view column) const {
  return std::ranges::count(labels_, column) > 0;
}

bool Published::has(std::string_view column) const {
  return std::ranges::count(figures_, column) > 0;
}

std::vector<std::string> Published::keys_of(const Study& study, std::size_t number) const {
  std::vector<std::string> keys;
  for (const std::size_t axis : axes_) {
    const SweptValue value = study.sweep.value(axis, number);
    keys.push_back(canonical(value.real(), value.text()));
  }
  return keys;
}

std::string Published::explain_mismatch(const Study& study) const {
  if (rows_.empty()) return "The table has no rows.";
  std::vector<std::set<std::string>> swept(axes_.size());
  bool has_rivals = false;
  for (std::size_t number = 0; number < study.sweep.cases(); ++number) {
    const std::vector<std::string> keys = keys_of(study, number);
    for (std::size_t k = 0; k < keys.size(); ++k) swept[k].insert(keys[k]);
    for (auto [row, end] = rows_.equal_range(keys); row != end; ++row) {
      const std::string& method = row->second.method;
      if (!method.empty() && std::ranges::none_of(study.locators, [&method](const auto& locator) {
            return equal_ignoring_case(method, locator.name);
          })) {
        return fmt::format(R"(Its method "{}" is none of the study's locators.)", method);
      }
      has_rivals = true;
    }
  }
  if (has_rivals) {
    return fmt::format(
        "Several rows fit each case{}; published.columns says which swept key a column holds.",
        labels_.empty()
            ? ""
            : fmt::format(", because no swept key is named like {}", fmt::join(labels_, " or ")));
  }
  for (std::size_t k = 0; k < axes_.size(); ++k) {
    if (std::ranges::any_of(rows_,
                            [&](const auto& row) { return swept[k].contains(row.first[k]); }))
      continue;
    return fmt::format(
        "In SI units, its column {} has values such as {}, and {} has values such as {}. A heading "
        "gives its unit as in distance_km.",
        key_headings_[k], rows_.begin()->first[k], study.sweep.axes()[axes_[k]].key(),
        keys_of(study, 0)[k]);
  }
  return fmt::format("No row combines {} as a case does.", fmt::join(key_headings_, " and "));
}

const Published::Row* Published::find(const Study& study, std::size_t number,
                                      std::size_t locator) const {
  const Row* found = nullptr;
  std::vector<std::string> keys = keys_of(study, number);
  borrow(keys);
  for (auto [row, end] = rows_.equal_range(keys); row != end; ++row) {
    const std::string& method = row->second.method;
    if (!method.empty() && !equal_ignoring_case(method, study.locators[locator].name)) continue;
    if (found != nullptr) return nullptr;  // The rows differ in something that is not swept.
    found = &row->second;
  }
  return found;
}

std::optional<double> Published::figure(const Study& study, std::size_t number, std::size_t locator,
                                        std::string_view column) const {
  const Row* const row = find(study, number, locator);
  if (row == nullptr) return std::nullopt;
  const auto found = row->figures.find(column);
  return found == row->figures.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace bewley
