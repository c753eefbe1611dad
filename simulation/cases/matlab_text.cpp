#include "simulation/cases/matlab_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "records/base/strings.hpp"
#include "records/input/units.hpp"

namespace bewley {
namespace {

bool is_among(char letter, std::string_view letters) {
  return letters.find(letter) != std::string_view::npos;
}

// Some cases state a base as a quotient, such as 50/3 or 12/sqrt(3).
std::string without_quotient(const std::string& text) {
  const std::size_t slash = text.find('/');
  if (slash == std::string::npos) return text;
  std::string below = text.substr(slash + 1);
  constexpr std::string_view root = "sqrt(";
  const bool has_root = below.starts_with(root) && below.ends_with(')');
  if (has_root) below = below.substr(root.size(), below.size() - root.size() - 1);
  const std::optional<double> numerator = try_number(text.substr(0, slash));
  const std::optional<double> divisor = try_number(below);
  if (!numerator || !divisor || *divisor <= 0) return text;
  return fmt::format("{}", *numerator / (has_root ? std::sqrt(*divisor) : *divisor));
}

}  // namespace

MatlabText::MatlabText(std::shared_ptr<const SourceText> source)
    : source_(std::move(source)), text_(source_->text + '\n') {
  for (std::size_t k = 0; k < text_.size(); ++k) {
    if (text_[k] == '\n') line_starts_.push_back(k + 1);
  }
  blank_comments();
  find_statements();
}

Place MatlabText::place_of(std::size_t position) const {
  const auto next = std::ranges::upper_bound(line_starts_, position);
  return {source_, static_cast<int>(next - line_starts_.begin()),
          static_cast<int>(position - *std::prev(next)) + 1};
}

// Directly after a value, an apostrophe transposes it.
bool MatlabText::starts_quote(std::size_t position) const {
  return text_[position] == '"' ||
         (text_[position] == '\'' &&
          (position == 0 || is_among(text_[position - 1], " \t\n=,;([{")));
}

std::size_t MatlabText::end_of_quote(std::size_t start) const {
  const char quote = text_[start];
  for (std::size_t k = start + 1; text_[k] != '\n'; ++k) {
    if (text_[k] != quote) continue;
    if (text_[k + 1] != quote) return k;
    ++k;
  }
  throw InputError(place_of(start), "the quote is not closed");
}

void MatlabText::blank_comments() {
  int open_blocks = 0;
  for (std::size_t line = 0; line + 1 < line_starts_.size(); ++line) {
    const std::size_t end = line_starts_[line + 1] - 1;
    std::size_t k = line_starts_[line];
    const std::string_view whole = trim(std::string_view(text_).substr(k, end - k));
    const bool is_in_block = open_blocks > 0;
    open_blocks += whole == "%{" ? 1 : whole == "%}" && is_in_block ? -1 : 0;
    for (; !is_in_block && k < end && !is_among(text_[k], "%#"); ++k) {
      if (starts_quote(k)) k = end_of_quote(k);
      if (text_.compare(k, 3, "...") != 0) continue;
      text_[end] = ' ';
      break;
    }
    text_.replace(k, end - k, end - k, ' ');
  }
  text_.back() = '\n';
}

void MatlabText::find_statements() {
  std::vector<std::size_t> brackets;
  for (std::size_t k = 0; (k = text_.find_first_not_of(" \t\n,;", k)) != std::string::npos;) {
    Statement statement{k};
    for (; k < text_.size() && (!brackets.empty() || !is_among(text_[k], "\n,;")); ++k) {
      if (starts_quote(k)) k = end_of_quote(k);
      if (is_among(text_[k], "([{")) brackets.push_back(k);
      if (is_among(text_[k], ")]}")) {
        if (brackets.empty()) throw InputError(place_of(k), "no bracket is open here");
        brackets.pop_back();
      }
      if (text_[k] == '=' && brackets.empty() && statement.value == 0) statement.value = k + 1;
    }
    if (!brackets.empty()) throw InputError(place_of(brackets.back()), "the bracket is not closed");
    statement.end = k;
    if (statement.value == 0) statement.value = k;
    statements_.push_back(statement);
  }
}

std::string MatlabText::squeezed(std::size_t start, std::size_t end) const {
  std::string letters = text_.substr(start, end - start);
  std::erase_if(letters, [](char letter) { return is_among(letter, " \t\n,"); });
  return letters;
}

std::string MatlabText::first_word(const Statement& statement) const {
  return text_.substr(statement.start,
                      text_.find_first_of(" \t\n,;=.([{", statement.start) - statement.start);
}

std::optional<std::vector<DataRow>> MatlabText::rows_of(const Statement& statement) const {
  std::size_t k = text_.find_first_not_of(" \t", statement.value);
  std::size_t end = text_.find_last_not_of(" \t", statement.end - 1) + 1;
  if (k >= end) return std::nullopt;
  const bool is_list = is_among(text_[k], "[{");
  if (is_list && !is_among(text_[--end], "]}")) return std::nullopt;
  std::vector<DataRow> rows;
  bool starts_row = true;
  for (k += is_list ? 1 : 0; k < end; ++k) {
    starts_row = starts_row || is_among(text_[k], ";\n");
    if (is_among(text_[k], " \t\n,;")) continue;
    const Place place = place_of(k);
    if (std::exchange(starts_row, false)) rows.push_back({place});
    const bool is_quoted = starts_quote(k);
    const std::size_t last =
        is_quoted ? end_of_quote(k) : std::min(end, text_.find_first_of(" \t\n,;", k)) - 1;
    rows.back().values.push_back({is_quoted ? text_.substr(k + 1, last - k - 1)
                                            : without_quotient(text_.substr(k, last + 1 - k)),
                                  place.line, place.column});
    k = last;
  }
  if (!is_list && (rows.size() != 1 || rows[0].values.size() != 1)) return std::nullopt;
  return rows;
}

}  // namespace bewley
