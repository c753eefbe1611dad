#include "studies/sampling/lines_by_length.hpp"

#include <fmt/format.h>

#include "models/lines/line_section.hpp"
#include "records/base/strings.hpp"

namespace bewley {
namespace {

double length_of(const Field& line) {
  double length = 0;
  for (const Field& section : listed_sections(line)) length += length_of(section);
  return length > 0 ? length : line["length"].real(Dimension::length, Sign::positive);
}

}  // namespace

Entry lines_by_length(const Field& axis, const Entry& scenario) {
  axis.allow({"by_length"});
  const Field names = axis["by_length"];
  const Entry* const components = scenario.find("components");
  std::vector<Field> lines =
      components == nullptr ? std::vector<Field>{} : Field(*components, "").members();
  std::erase_if(lines, [](const Field& each) {
    const Entry* const type = each.entry().find("type");
    return type == nullptr || !equal_ignoring_case(type->text, "line");
  });
  if (lines.empty()) names.refuse("the scenario has no line");
  std::vector<std::string_view> known;
  known.reserve(lines.size());
  for (const Field& line : lines) known.emplace_back(line.path());
  std::vector<Field> chosen = lines;
  if (!equal_ignoring_case(names.entry().text, "all")) {
    chosen.clear();
    for (const Field& name : names.items()) chosen.push_back(lines[name.word(known)]);
  }
  const Place& place = names.entry().place;
  Entry choice{Entry::Kind::list, "choice", {}, {}, place, place};
  Entry weights{Entry::Kind::list, "weights", {}, {}, place, place};
  for (const Field& line : chosen) {
    choice.children.push_back(Entry::scalar("", line.path(), place));
    weights.children.push_back(Entry::scalar("", fmt::format("{}", length_of(line)), place));
  }
  Entry whole = axis.entry();
  whole.children = {std::move(choice), std::move(weights)};
  return whole;
}

}  // namespace bewley
