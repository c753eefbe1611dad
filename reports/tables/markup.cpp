#include "reports/tables/markup.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "records/base/strings.hpp"

namespace bewley {
namespace {

using Replacement = std::pair<std::string_view, std::string_view>;

std::string replaced(std::string_view text, std::span<const Replacement> replacements) {
  std::string safe;
  while (!text.empty()) {
    const auto found = std::ranges::find_if(
        replacements, [text](const Replacement& each) { return text.starts_with(each.first); });
    const bool is_plain = found == replacements.end();
    safe += is_plain ? text.substr(0, 1) : found->second;
    text.remove_prefix(is_plain ? 1 : found->first.size());
  }
  return safe;
}

// A bracket or a star at the start of a row would be read as a part of the line break before it.
std::string in_latex(std::string_view text) {
  constexpr std::array<Replacement, 21> replacements{{{"\\", "\\textbackslash{}"},
                                                      {"&", "\\&"},
                                                      {" %", "\\,\\%"},
                                                      {"%", "\\%"},
                                                      {"$", "\\$"},
                                                      {"#", "\\#"},
                                                      {"_", "\\_"},
                                                      {"{", "\\{"},
                                                      {"}", "\\}"},
                                                      {"~", "\\textasciitilde{}"},
                                                      {"^", "\\textasciicircum{}"},
                                                      {"<", "$<$"},
                                                      {">", "$>$"},
                                                      {"|", "$|$"},
                                                      {"[", "{[}"},
                                                      {"*", "{*}"},
                                                      {"Ω", "$\\Omega$"},
                                                      {"µ", "$\\mu$"},
                                                      {"°", "$^\\circ$"},
                                                      {"–", "--"},
                                                      {"\n", " "}}};
  if (text == "-") return "--";
  const bool is_negative = text.size() > 1 && text[0] == '-' && text[1] >= '0' && text[1] <= '9';
  return (is_negative ? "$-$" : "") + replaced(text.substr(is_negative ? 1 : 0), replacements);
}

std::string in_markdown(std::string_view text) {
  constexpr std::array<Replacement, 8> replacements{{{"\\", "\\\\"},
                                                     {"|", "\\|"},
                                                     {"*", "\\*"},
                                                     {"_", "\\_"},
                                                     {"`", "\\`"},
                                                     {"<", "\\<"},
                                                     {"[", "\\["},
                                                     {"\n", " "}}};
  return replaced(text, replacements);
}

std::string joined(const TextTable::Row& row, std::string (*escape)(std::string_view),
                   std::string_view separator) {
  std::vector<std::string> cells(row.size());
  std::ranges::transform(row, cells.begin(), escape);
  return fmt::format("{}", fmt::join(cells, separator));
}

}  // namespace

std::string to_latex(std::span<const ResultTable> tables) {
  std::string text;
  for (const ResultTable& each : tables) {
    const TextTable table = each.text();
    if (!text.empty()) text += '\n';
    for (const std::string_view line : split(each.title, '\n')) text += fmt::format("% {}\n", line);
    if (table.is_text.empty()) continue;
    text += "\\begin{tabular}{";
    for (const bool is_text : table.is_text) text += is_text ? 'l' : 'r';
    text += "}\n\\hline\n";
    for (const std::vector<TextTable::Row>* const rows : {&table.headings, &table.rows}) {
      for (const TextTable::Row& row : *rows) {
        if (!std::ranges::all_of(row, &std::string::empty))
          text += joined(row, in_latex, " & ") + " \\\\\n";
      }
      text += "\\hline\n";
    }
    text += "\\end{tabular}\n";
  }
  return text;
}

std::string to_markdown(std::span<const ResultTable> tables) {
  std::string text;
  for (const ResultTable& each : tables) {
    const TextTable table = each.text();
    text += fmt::format("{}{}\n", text.empty() ? "" : "\n", in_markdown(each.title));
    if (table.is_text.empty()) continue;
    TextTable::Row headings;
    std::string rule = "|";
    for (std::size_t k = 0; k < table.is_text.size(); ++k) {
      headings.emplace_back(trim(table.headings[0][k] + ' ' + table.headings[1][k]));
      rule += table.is_text[k] ? "---|" : "---:|";
    }
    text += fmt::format("\n| {} |\n{}\n", joined(headings, in_markdown, " | "), rule);
    for (const TextTable::Row& row : table.rows)
      text += fmt::format("| {} |\n", joined(row, in_markdown, " | "));
  }
  return text;
}

}  // namespace bewley
