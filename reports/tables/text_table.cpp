#include "reports/tables/text_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "records/base/strings.hpp"

namespace bewley {
namespace {

constexpr std::size_t terminal_width = 120;
constexpr std::size_t gap = 2;  // Between columns.

// Draws each title into a rule above its columns, and widens a group that is too narrow for it.
std::string group_line(const std::vector<TextTable::Group>& groups,
                       std::vector<std::size_t>& widths) {
  const auto start_of = [&widths](std::size_t column) {
    return std::reduce(widths.begin(), widths.begin() + static_cast<std::ptrdiff_t>(column),
                       gap * column);
  };
  std::string line;
  for (const auto& [title, first, end] : groups) {
    const std::size_t letters = count_characters(title);
    const std::size_t width = start_of(end) - start_of(first) - gap;
    const std::size_t spare = width - std::min(width, letters);
    widths[first] += letters - std::min(width, letters);
    line.append(start_of(first) - count_characters(line), ' ');
    line += title;
    if (spare > 1) line.append(1, ' ').append(spare - 1, '-');
  }
  return line.empty() ? line : line + '\n';
}

}  // namespace

void TextTable::add_column(std::string upper, std::string lower, bool text) {
  headings.resize(2);
  headings[0].push_back(std::move(upper));
  headings[1].push_back(std::move(lower));
  is_text.push_back(text);
}

std::string TextTable::render() const {
  std::vector<std::size_t> widths(is_text.size());
  for (const auto* const part : {&headings, &rows}) {
    for (const Row& row : *part) {
      for (std::size_t k = 0; k < row.size(); ++k)
        widths[k] = std::max(widths[k], count_characters(row[k]));
    }
  }
  std::string text = group_line(groups, widths);
  const auto add = [&](const Row& row) {
    std::string line;
    for (std::size_t k = 0; k < row.size(); ++k) {
      const std::string padding(widths[k] - count_characters(row[k]), ' ');
      line += (is_text[k] ? row[k] + padding : padding + row[k]) + std::string(gap, ' ');
    }
    line.erase(line.find_last_not_of(' ') + 1);
    if (!line.empty()) text += line + '\n';
  };
  for (const Row& row : headings) add(row);
  Row rule;
  for (const std::size_t width : widths) rule.emplace_back(width, '-');
  add(rule);
  for (const Row& row : rows) add(row);
  return text + wrapped(note);
}

std::string share_text(double percent, int decimals) {
  const double step = std::pow(10, -decimals);
  const bool is_part = percent > 0 && percent < 100;
  return fmt::format("{:.{}f}", is_part ? std::clamp(percent, step, 100 - step) : percent,
                     decimals);
}

std::string wrapped(std::string_view text, std::size_t indent) {
  std::string lines;
  std::size_t width = 0;  // Of the last line.
  for (const std::string_view word : split(trim(text), ' ')) {
    if (word.empty()) continue;
    const std::size_t letters = count_characters(word);
    if (width > 0 && width + 1 + letters <= terminal_width) {
      lines += ' ';
      width += 1 + letters;
    } else {
      if (width > 0) lines += '\n';
      lines.append(indent, ' ');
      width = indent + letters;
    }
    lines += word;
  }
  return lines.empty() ? lines : lines + '\n';
}

}  // namespace bewley
