#include "reports/tables/text_table.hpp"

#include <algorithm>

#include "records/base/strings.hpp"

namespace bewley {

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
  std::string text;
  const auto add = [&](const Row& row) {
    std::string line;
    for (std::size_t k = 0; k < row.size(); ++k) {
      const std::string padding(widths[k] - count_characters(row[k]), ' ');
      line += (is_text[k] ? row[k] + padding : padding + row[k]) + "  ";
    }
    line.erase(line.find_last_not_of(' ') + 1);
    if (!line.empty()) text += line + '\n';
  };
  for (const Row& row : headings) add(row);
  Row rule;
  for (const std::size_t width : widths) rule.emplace_back(width, '-');
  add(rule);
  for (const Row& row : rows) add(row);
  return text;
}

}  // namespace bewley
