#include "records/input/csv_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "records/base/limits.hpp"
#include "records/base/strings.hpp"
#include "records/input/text.hpp"
#include "records/input/units.hpp"

namespace bewley {
namespace {

// A table may have a few title lines above it, but never this many.
constexpr int most_title_rows = 100;

// Appends the quoted text that opens at `start`, and returns the offset after its closing quote.
std::size_t read_quoted(std::string_view text, std::size_t start, std::string& cell) {
  for (std::size_t at = start + 1; at < text.size(); ++at) {
    if (text[at] == '"') {
      ++at;  // Two quotes stand for one.
      if (at == text.size() || text[at] != '"') return at;
    }
    cell += text[at];
  }
  return text.size();
}

void drop_blank_tail(CsvRow& row, std::size_t keep) {
  while (row.size() > keep && row.back().text.empty()) row.pop_back();
}

bool looks_like_formula(std::string_view text) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of("' \t\n")));
  return text.size() > 1 && std::string_view("=+-@").find(text[0]) != std::string_view::npos &&
         !try_number(text) && !try_quantity(text);
}

}  // namespace

std::shared_ptr<const SourceText> read_table_file(const std::filesystem::path& path,
                                                  const std::string& encoding) {
  return source_text(path.string(), decode_text(read_bytes(path), path.string(), encoding));
}

CsvHeading split_heading(std::string_view heading) {
  const std::size_t open = heading.find_last_of("[(");
  if (open == std::string_view::npos || !(heading.ends_with(']') || heading.ends_with(')'))) {
    return {std::string(heading), ""};
  }
  return {std::string(trim(heading.substr(0, open))),
          std::string(trim(heading.substr(open + 1, heading.size() - open - 2)))};
}

CsvReader::CsvReader(std::shared_ptr<const SourceText> source,
                     const std::function<bool(const CsvRow&)>& is_header, std::string_view expected)
    : source_(std::move(source)) {
  for (const char separator : {',', ';', '\t'}) {
    Cursor cursor;
    CsvRow row;
    while (cursor.line <= most_title_rows && read_row(cursor, separator, row)) {
      drop_blank_tail(row, 0);
      if (row.size() < 2 || !is_header(row)) continue;
      if (row.size() > header_.size()) {
        header_ = row;
        cursor_ = cursor;
        separator_ = separator;
      }
      break;
    }
  }
  if (header_.empty()) {
    throw InputError(Place{source_, 1, 1}, fmt::format("found no header row with {}", expected));
  }
}

CsvReader::CsvReader(std::shared_ptr<const SourceText> source, char separator, CsvRow header,
                     int first_line)
    : source_(std::move(source)), separator_(separator), header_(std::move(header)) {
  for (CsvRow row; cursor_.line < first_line && read_row(cursor_, separator_, row);) {
  }
}

std::vector<CsvRow> CsvReader::first_rows(std::shared_ptr<const SourceText> source,
                                          char separator) {
  constexpr std::size_t most_rows = most_title_rows + 20;
  CsvReader reader(std::move(source), separator, {}, 1);
  std::vector<CsvRow> rows;
  for (CsvRow row; rows.size() < most_rows && reader.read_row(reader.cursor_, separator, row);) {
    drop_blank_tail(row, 0);
    if (!row.empty()) rows.push_back(row);
  }
  return rows;
}

bool CsvReader::read_row(Cursor& cursor, char separator, CsvRow& row) const {
  const std::string_view text = source_->text;
  if (cursor.offset >= text.size()) return false;
  row.clear();
  const std::size_t row_start = cursor.offset;
  const char other_separator = separator == ' ' ? '\t' : separator;
  const char other_blank = separator == ' ' ? '\t' : ' ';
  for (std::size_t at = row_start;; ++at) {
    while (at < text.size() && (text[at] == ' ' || text[at] == other_blank)) ++at;
    if (row.size() == limits::columns) {
      throw InputError(place(row.back()),
                       fmt::format("the row has over {} cells, the limit", limits::columns));
    }
    CsvCell& cell =
        row.emplace_back(CsvCell{"", cursor.line, static_cast<int>(at - row_start) + 1});
    if (at < text.size() && text[at] == '"') {
      at = read_quoted(text, at, cell.text);
      cursor.line += static_cast<int>(std::ranges::count(cell.text, '\n'));
      cell.text = std::string(trim(cell.text));
    }
    const std::size_t start = at;
    while (at < text.size() && text[at] != separator && text[at] != other_separator &&
           text[at] != '\n')
      ++at;
    cell.text += trim(text.substr(start, at - start));
    if (cell.text.starts_with('\'') && looks_like_formula(cell.text)) cell.text.erase(0, 1);
    if (at == text.size() || text[at] == '\n') {
      cursor.offset = at + 1;
      ++cursor.line;
      return true;
    }
  }
}

bool CsvReader::next(CsvRow& row) {
  while (read_row(cursor_, separator_, row)) {
    if (std::ranges::all_of(row, [](const CsvCell& cell) { return cell.text.empty(); })) continue;
    drop_blank_tail(row, header_.size());
    // Skips a comment. A full row that starts with a spreadsheet's "#N/A" is data.
    const std::string& first = row[0].text;
    if (first == "#" || first.starts_with("# ") ||
        (first.starts_with('#') && row.size() != header_.size()))
      continue;
    if (row.size() != header_.size()) {
      throw InputError(place(row[std::min(row.size() - 1, header_.size())]),
                       fmt::format("the row has {} cells, but the header on line {} has {}",
                                   row.size(), header_[0].line, header_.size()));
    }
    return true;
  }
  return false;
}

std::optional<double> CsvReader::number(const CsvCell& cell) {
  std::string text = cell.text;
  constexpr std::string_view minus_sign = "\u2212";
  if (text.starts_with(minus_sign)) text.replace(0, minus_sign.size(), 1, '-');
  const std::size_t mark = text.find_first_of(".,");
  if (mark == std::string::npos) return try_number(text);
  const char given_mark = std::exchange(text[mark], '.');
  const std::optional<double> value = try_number(text);
  if (!value) return std::nullopt;
  // A file with both marks uses one of them for thousands, and a single cell does not show which.
  if (decimal_mark_ == '\0') decimal_mark_ = given_mark;
  if (given_mark != decimal_mark_) {
    throw InputError(place(cell),
                     fmt::format("\"{}\" has '{}' where earlier numbers have '{}'; use "
                                 "one decimal mark and no thousands separator",
                                 cell.text, given_mark, decimal_mark_));
  }
  return value;
}

std::string csv_escape(std::string_view text) {
  std::string quoted = looks_like_formula(text) ? "\"'" : "\"";
  // In some locales a semicolon or a tab separates cells, so text that contains one is quoted too.
  if (quoted.size() == 1 && text.find_first_of(",;\t\"\n") == std::string_view::npos)
    return std::string(text);
  for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

}  // namespace bewley
