#include "reports/study/side_by_side.hpp"

#include <algorithm>

#include "reports/study/printed_column.hpp"

namespace bewley {
namespace {

// Appends one column, whose cell for a case is `cell(number)`.
template <class Cell>
void add_column(TextTable& table, std::string_view upper, std::string_view lower,
                const Cases& cases, const Cell& cell) {
  table.add_column(std::string(upper), std::string(lower));
  for (std::size_t row = 0; row < cases.size(); ++row) table.rows[row].push_back(cell(cases[row]));
}

// A detail belongs to the locators that declare it. Every locator has the other columns.
bool has_column(const Study& study, std::size_t locator, std::string_view column) {
  const auto declares = [column](const Locator& each) {
    return std::ranges::count(each.details, column) > 0;
  };
  return declares(study.locators[locator]) || std::ranges::none_of(study.locators, declares);
}

void add_paper(TextTable& table, const SideBySide& layout, const Cases& cases,
               std::size_t locator) {
  const Published& paper = *layout.published;
  const std::size_t first = table.is_text.size();
  for (const std::string_view name : layout.columns) {
    if (!paper.has(name)) continue;
    const PrintedColumn column(name);
    add_column(table, column.quantity, column.unit, cases, [&](std::size_t number) {
      return column.text(paper.figure(layout.study, number, locator, name));
    });
  }
  if (table.is_text.size() == first) return;
  if (std::string note = paper.borrowing_note(layout.study, cases); !note.empty()) {
    table.note = std::move(note);
    add_column(table, "", "", cases, [&](std::size_t number) {
      return paper.borrowing_mark(layout.study, {static_cast<Cases::value_type>(number)});
    });
  }
  table.groups.push_back({"paper", first, table.is_text.size()});
}

void add_locator(TextTable& table, const SideBySide& layout, const Cases& cases,
                 std::size_t locator) {
  const std::size_t first = table.is_text.size();
  for (const std::string_view name : layout.columns) {
    if (!has_column(layout.study, locator, name)) continue;
    const PrintedColumn column(name);
    add_column(table, column.quantity, column.unit, cases, [&](std::size_t number) {
      const RowStatus status = layout.results.verdict(number, locator).status;
      if (name == "estimate_km" && status != RowStatus::located)
        return std::string(status_name(status));
      return column.text(layout.results.figure(number, locator, name));
    });
  }
  table.groups.push_back({layout.study.locators[locator].name, first, table.is_text.size()});
}

}  // namespace

TextTable SideBySide::table(const Axes& keys, const Cases& cases) const {
  TextTable made;
  made.rows.resize(cases.size());
  add_column(made, "case", "", cases, [](std::size_t number) { return std::to_string(number); });
  for (const std::size_t axis : keys) {
    // A key is broken after its last dot, to keep the table narrow.
    const std::string_view key = study.sweep.axes()[axis].key();
    const std::size_t dot = key.rfind('.');
    const std::size_t cut = dot == std::string_view::npos ? key.size() : dot + 1;
    add_column(made, key.substr(0, cut), key.substr(cut), cases,
               [&](std::size_t number) { return value_label(study.sweep, axis, number); });
  }
  for (std::size_t locator = 0; locator < study.locators.size(); ++locator) {
    if (published != nullptr && (locator == 0 || published->names_methods()))
      add_paper(made, *this, cases, locator);
    add_locator(made, *this, cases, locator);
  }
  return made;
}

}  // namespace bewley
