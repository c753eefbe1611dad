#include "reports/tables/result_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "records/input/csv_table.hpp"

namespace bewley {
namespace {

std::string printed(const ResultTable::Cell& cell, int decimals) {
  if (const auto* const text = std::get_if<std::string>(&cell)) return *text;
  const auto* const number = std::get_if<double>(&cell);
  if (number == nullptr) return "-";
  if (decimals == ResultTable::share) return share_text(*number, 1);
  if (decimals == ResultTable::significant) {
    constexpr double from_whole = 1e5;
    constexpr double to_whole = 1e9;
    const bool is_whole = std::abs(*number) >= from_whole && std::abs(*number) < to_whole;
    return is_whole ? fmt::format("{:.0f}", *number) : fmt::format("{:.5g}", *number);
  }
  const bool rounds_to_zero = std::abs(*number) < std::pow(10.0, -decimals) / 2;
  return fmt::format("{:.{}f}", rounds_to_zero ? 0 : *number, decimals);
}

}  // namespace

std::optional<std::size_t> ResultTable::find(std::string_view key) const {
  const auto found = std::ranges::find(columns, key, &Column::key);
  return found == columns.end() ? std::nullopt
                                : std::optional(static_cast<std::size_t>(found - columns.begin()));
}

TextTable ResultTable::text() const {
  TextTable table;
  table.rows.resize(rows.size());
  for (std::size_t k = 0; k < columns.size(); ++k) {
    const auto has = [&]<class Kind>(const Kind&) {
      return std::ranges::any_of(
          rows, [k](const auto& row) { return std::holds_alternative<Kind>(row[k]); });
    };
    const auto& [key, upper, lower, decimals] = columns[k];
    if ((upper.empty() && lower.empty()) || !(has(0.0) || has(std::string()))) continue;
    table.add_column(upper, lower, !has(0.0));
    for (std::size_t row = 0; row < rows.size(); ++row)
      table.rows[row].push_back(printed(rows[row][k], decimals));
  }
  return table;
}

std::string ResultTable::render() const {
  const TextTable table = text();
  return (title.empty() ? "" : title + '\n') +
         (rows.empty() || table.is_text.empty() ? "" : table.render());
}

std::string render(std::span<const ResultTable> tables) {
  std::string text;
  for (const ResultTable& table : tables) {
    if (!text.empty()) text += '\n';
    text += table.render();
  }
  return text;
}

std::string to_csv(std::span<const ResultTable> tables, const std::string& name) {
  std::string text;
  for (const ResultTable& table : tables) {
    if (table.name != name) continue;
    if (text.empty()) {
      for (const ResultTable::Column& column : table.columns) text += csv_escape(column.key) + ',';
      text.back() = '\n';
    }
    for (const std::vector<ResultTable::Cell>& row : table.rows) {
      for (const ResultTable::Cell& cell : row) {
        if (const auto* const number = std::get_if<double>(&cell))
          text += fmt::format("{:.{}g}", *number, table.saved_digits);
        if (const auto* const word = std::get_if<std::string>(&cell)) text += csv_escape(*word);
        text += ',';
      }
      text.back() = '\n';
    }
  }
  return text;
}

std::string to_json(std::span<const ResultTable> tables) {
  using Json = nlohmann::ordered_json;
  Json all = Json::object();
  for (const ResultTable& table : tables) {
    if (!all.contains(table.name)) all[table.name] = Json::array();
    for (const std::vector<ResultTable::Cell>& row : table.rows) {
      Json object;
      for (std::size_t k = 0; k < row.size(); ++k) {
        Json& value = object[table.columns[k].key];
        if (const auto* const number = std::get_if<double>(&row[k])) value = *number;
        if (const auto* const word = std::get_if<std::string>(&row[k])) value = *word;
      }
      all[table.name].push_back(std::move(object));
    }
  }
  return all.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace bewley
