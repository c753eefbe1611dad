#include "studies/results/results_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <fstream>

#include "records/base/strings.hpp"
#include "records/input/csv_table.hpp"
#include "records/input/text.hpp"

namespace bewley {
namespace {

// Returns false if the text is neither empty nor a number.
bool read_number(std::string_view text, std::optional<double>& number) {
  if (text.empty()) return true;
  number = text.ends_with("inf")   ? (text.starts_with('-') ? -HUGE_VAL : HUGE_VAL)
           : text.ends_with("nan") ? std::optional<double>(NAN)
                                   : try_number(text);
  return number.has_value();
}

// The cells begin with the status.
std::optional<ResultRow> read_row(std::span<const CsvCell> cells, std::size_t figures) {
  ResultRow row{RowStatus::located,
                std::vector<std::optional<double>>(figures),
                {},
                cells[figures + 2].text,
                cells[figures + 3].text};
  while (status_name(row.status) != cells[0].text) {
    if (row.status == RowStatus::failed) return std::nullopt;
    row.status = static_cast<RowStatus>(static_cast<int>(row.status) + 1);
  }
  for (std::size_t k = 0; k < figures; ++k) {
    if (!read_number(cells[k + 1].text, row.figures[k])) return std::nullopt;
  }
  for (const std::string_view text : split(cells[figures + 1].text, ' ')) {
    std::optional<double> candidate;
    if (!read_number(text, candidate)) return std::nullopt;
    if (candidate) row.candidates_km.push_back(*candidate);
  }
  return row;
}

// Appends one row, which ends at a line end outside quotes.
bool add_row_text(std::istream& stream, std::string& text) {
  bool is_in_quotes = false;
  for (std::string line; std::getline(stream, line);) {
    (text += line) += '\n';
    is_in_quotes = is_in_quotes != (std::ranges::count(line, '"') % 2 == 1);
    if (!is_in_quotes) return true;
  }
  return false;
}

}  // namespace

void append_number(std::string& row, double value) {
  std::array<char, 32> digits{};
  row.append(digits.data(), std::to_chars(digits.begin(), digits.end(), value,
                                          std::chars_format::general, result_digits)
                                .ptr);
}

std::string results_header(const Study& study, const std::set<std::string>& own) {
  std::string keys;
  for (const Axis& axis : study.sweep.axes()) keys += csv_escape(axis.key()) + ',';
  std::string header =
      fmt::format("case,{}method,status,{},candidates_km,found_kind,reason{}", keys,
                  fmt::join(figure_columns(study), ","), study.splits.are_stated() ? ",split" : "");
  for (std::string name : own) {
    while ((',' + header + ',').find(',' + name + ',') != std::string::npos) name += '_';
    (header += ',') += name;
  }
  return header + '\n';
}

std::string results_text(const Study& study, const CaseResult& result,
                         const std::set<std::string>& own) {
  if (!study.splits.is_located(study.sweep, result.number)) return "";
  std::string start = std::to_string(result.number) + ',';
  for (const SweptValue& value : study.sweep.values(result.number))
    (start += csv_escape(value.text())) += ',';
  std::string text;
  for (std::size_t k = 0; k < result.rows.size(); ++k) {
    const ResultRow& row = result.rows[k];
    text += start + (study.locators.empty() ? "" : csv_escape(study.locators[k].name)) + ',';
    text += status_name(row.status);
    for (const std::optional<double>& figure : row.figures) {
      text += ',';
      if (figure) append_number(text, *figure);
    }
    text += ',';
    for (const double candidate : row.candidates_km) {
      if (text.back() != ',') text += ' ';
      append_number(text, candidate);
    }
    text += ',' + csv_escape(row.found_kind) + ',' + csv_escape(row.reason);
    if (study.splits.are_stated())
      (text += ',') += study.splits.name_of(study.sweep, result.number);
    for (const std::string& name : own) {
      text += ',';
      const auto found = std::ranges::find(row.own_figures, name, &NamedFigures::value_type::first);
      if (found != row.own_figures.end()) append_number(text, found->second);
    }
    text += '\n';
  }
  return text;
}

std::optional<std::vector<ResultRow>> read_case_rows(const Study& study, std::size_t number,
                                                     const std::string& text,
                                                     std::size_t own_columns) {
  const std::size_t status = study.sweep.axes().size() + 2;
  const std::size_t figures = figure_columns(study).size();
  CsvReader reader(source_text("results.csv", text), ',',
                   CsvRow(status + figures + own_columns + (study.splits.are_stated() ? 5 : 4)), 1);
  std::vector<ResultRow> rows;
  try {
    for (CsvRow cells; reader.next(cells);) {
      std::optional<ResultRow> row = read_row(std::span(cells).subspan(status), figures);
      if (!row || cells[0].text != std::to_string(number)) return std::nullopt;
      rows.push_back(*std::move(row));
    }
  } catch (const InputError&) {
    return std::nullopt;
  }
  return rows.size() == study.rows_per_case() ? std::optional(std::move(rows)) : std::nullopt;
}

void read_results(const std::filesystem::path& file, const Study& study,
                  const std::function<void(const CaseResult&)>& take) {
  require_readable(file);
  std::ifstream stream(file, std::ios::binary);
  std::string text;
  std::string header = results_header(study);
  header.pop_back();
  const bool has_header = add_row_text(stream, text) && text.starts_with(header);
  const auto own_columns =
      static_cast<std::size_t>(std::ranges::count(text, ',') - std::ranges::count(header, ','));
  std::size_t number = 0;
  for (; has_header && number < study.sweep.cases(); ++number) {
    if (!study.splits.is_located(study.sweep, number)) {
      take({number, {}, {study.rows_per_case(), make_row(nullptr, {}, detail_columns(study))}});
      continue;
    }
    text.clear();
    for (std::size_t k = 0; k < study.rows_per_case(); ++k) add_row_text(stream, text);
    std::optional<std::vector<ResultRow>> rows = read_case_rows(study, number, text, own_columns);
    if (!rows) break;
    take({number, {}, *std::move(rows)});
  }
  if (number == study.sweep.cases() && (stream >> std::ws).eof()) return;
  throw InputError(fmt::format(
      "{}: from case {} on it is not as the study wrote it; add --overwrite to run the study again",
      file.string(), number));
}

}  // namespace bewley
