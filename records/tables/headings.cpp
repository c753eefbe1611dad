#include "records/tables/headings.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "records/atp/atp_names.hpp"
#include "records/channels/name.hpp"
#include "records/input/recorder_units.hpp"
#include "records/input/strings.hpp"

namespace bewley {
namespace {

// In lower case. A column of another name is found by its unit or by its steadily rising values.
constexpr auto words_for_time = std::to_array<std::string_view>(
    {"time",  "t",      "seconds", "timestamp", "time stamp", "datetime", "date time", "date/time",
     "tout",  "domain", "x-axis",  "zeit",      "temps",      "tempo",    "tiempo",    "tijd",
     "tid",   "czas",   "čas",     "Čas",       "aika",       "zaman",    "waktu",     "время",
     "Время", "час",    "Час",     "时间",      "時間",       "시간"});

// Whether the unit's letter at `place` is one of a row of phases or ends: A and B, or U, V and W.
// A branch has that letter at both of its nodes, as in "BUS_A-LINE_A".
bool is_one_of_a_row(std::string lower, std::size_t place, const std::set<std::string>& all) {
  const char letter = lower[place];
  const char next = letter == 'a' ? 'b' : letter == 'v' ? 'w' : 'r';
  lower[place] = next;
  if (all.contains(lower)) return true;
  const std::size_t first = lower.find(std::string{'_', letter, '-'});
  if (first == std::string::npos) return false;
  lower[first + 1] = next;
  return all.contains(lower);
}

// "VA_A" is a voltage at the end A, and "Ia_MV" a current on the medium-voltage side.
bool is_unit_after(std::string_view name, std::string_view text) {
  if (time_unit(text)) return text.size() > 1 || name.find_first_of("vVuUiI") != 0;
  const std::optional<RecorderUnit> unit = voltage_or_current_unit(text);
  if (!unit || text == "MV" || text == "MA" || equal_ignoring_case(text, "voltage")) return false;
  return unit->dimension == Dimension::voltage ? name.find_first_of("iI") != 0 || name.size() > 3
                                               : name.find_first_of("vVuU") != 0;
}

CsvHeading split_one(const std::string& heading, const std::set<std::string>& all) {
  const auto is_label = [&](std::string_view unit) {
    return unit.size() == 1 && is_one_of_a_row(lower_case(heading), heading.rfind(unit), all);
  };
  if (const CsvHeading parts = split_heading(heading); parts.name != heading) {
    const bool is_index = parts.unit.find_first_not_of("0123456789:, ") == std::string::npos;
    const bool is_phase = heading.ends_with(')') && (parts.unit == "B" || parts.unit == "C" ||
                                                     parts.unit == "b" || parts.unit == "c");
    const bool is_name = (is_index && !parts.unit.empty()) || is_phase || is_label(parts.unit);
    return is_name ? CsvHeading{heading, ""} : parts;
  }
  for (const std::string_view mark : {" in ", "/", "_", ",", " "}) {
    const std::size_t at = heading.rfind(mark);
    if (at == std::string::npos || at == 0) continue;
    // The names of ATP's nodes are often filled with underscores, as in "i:SEND-LOAD_A".
    if (mark == "_" && atp_name_of(Channel{heading})) continue;
    const std::string_view name = trim(std::string_view(heading).substr(0, at));
    const std::string_view unit = trim(std::string_view(heading).substr(at + mark.size()));
    const bool may_be_phase = unit.size() == 1 && (mark == " " ? !read_channel_name(name).phase
                                                               : mark == "_" && name.size() == 1);
    if (may_be_phase && !equal_ignoring_case(name, "t")) continue;
    if (is_unit_after(name, unit) && !is_label(unit)) return {std::string(name), std::string(unit)};
  }
  return {heading, ""};
}

}  // namespace

std::vector<CsvHeading> split_headings(const std::vector<std::string>& headings) {
  std::set<std::string> all;
  for (const std::string& heading : headings) all.insert(lower_case(heading));
  std::vector<CsvHeading> parts;
  parts.reserve(headings.size());
  for (const std::string& heading : headings) parts.push_back(split_one(heading, all));
  return parts;
}

std::string unit_in(std::string_view cell) {
  const CsvHeading parts = split_heading(cell);
  return parts.name.empty() ? parts.unit : std::string(cell);
}

bool names_time(const std::string& heading) {
  return std::ranges::count(words_for_time, lower_case(split_one(heading, {}).name)) > 0;
}

}  // namespace bewley
