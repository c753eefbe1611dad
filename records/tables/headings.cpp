#include "records/tables/headings.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "records/atp/atp_names.hpp"
#include "records/base/strings.hpp"
#include "records/channels/name.hpp"
#include "records/input/recorder_units.hpp"

namespace bewley {
namespace {

// In lower case. A time column with another name is found by its unit or by its rising values.
constexpr auto words_for_time = std::to_array<std::string_view>(
    {"time",  "t",      "seconds", "timestamp", "time stamp", "datetime", "date time", "date/time",
     "tout",  "domain", "x-axis",  "zeit",      "temps",      "tempo",    "tiempo",    "tijd",
     "tid",   "czas",   "čas",     "Čas",       "aika",       "zaman",    "waktu",     "время",
     "Время", "час",    "Час",     "时间",      "時間",       "시간"});

// The letter at `place` looks like a unit. It is a phase or a line end instead if another heading
// has the matching letter there: B for A, W for V, or R for S. A branch's name has the letter at
// both of its nodes, as in "BUS_A-LINE_A".
bool has_matching_heading(std::string lower, std::size_t place, const std::set<std::string>& all) {
  const char letter = lower[place];
  if (letter != 'a' && letter != 'v' && letter != 's') return false;
  const char next = letter == 'a' ? 'b' : letter == 'v' ? 'w' : 'r';
  lower[place] = next;
  if (all.contains(lower)) return true;
  const std::size_t first = lower.find(std::string{'_', letter, '-'});
  if (first == std::string::npos) return false;
  lower[first + 1] = next;
  return all.contains(lower);
}

// Whether `text` is the unit of `name`. It is not in "VA_A", which is a voltage at the end A. Nor
// is it in "Va_ns", because a voltage has no unit of time.
bool is_unit_after(std::string_view name, std::string_view text) {
  const NameReading reading = read_channel_name(name);
  const bool may_be_voltage = name.find_first_of("vVuU") == 0;
  const bool may_be_current = name.find_first_of("iI") == 0;
  if (time_unit(text))
    return !(reading.measurand && reading.phase) &&
           (text.size() > 1 || !(may_be_voltage || may_be_current));
  const std::optional<RecorderUnit> unit = voltage_or_current_unit(text);
  if (!unit || equal_ignoring_case(text, "voltage")) return false;
  // In a name, "MV" or "mv" is usually the medium-voltage side, and "pa" is phase A.
  const bool has_prefix = text.size() == 2 && unit->scale != 1;
  if (has_prefix && lower_case(text)[0] != 'k' && text != "mV" && text != "mA") return false;
  const bool is_voltage = unit->dimension == Dimension::voltage;
  if (reading.measurand == Measurand::voltage) return is_voltage;
  if (reading.measurand == Measurand::current) return !is_voltage;
  if (text.size() > 1) return true;
  return is_voltage ? !may_be_current || name.size() > 3 : !may_be_voltage;
}

// Chinese text has brackets of its own. MATLAB turns "Ia(kA)" into "Ia_kA_", and R into "Ia.kA.".
std::string with_plain_brackets(std::string heading) {
  for (const auto& [wide, plain] : {std::pair<std::string_view, char>{"（", '('},
                                    {"）", ')'},
                                    {"【", '['},
                                    {"】", ']'},
                                    {"{", '['},
                                    {"}", ']'}}) {
    if (const std::size_t at = heading.rfind(wide); at != std::string::npos)
      heading.replace(at, wide.size(), 1, plain);
  }
  if (heading.size() < 4 || (heading.back() != '_' && heading.back() != '.')) return heading;
  const std::size_t open = heading.rfind(heading.back(), heading.size() - 2);
  if (open == std::string::npos) return heading;
  const std::string name = heading.substr(0, open);
  const std::string unit = heading.substr(open + 1, heading.size() - open - 2);
  return is_unit_after(name, unit) ? name + '(' + unit + ')' : heading;
}

// "V(1)" has an index, "Vx (B)" a phase, and SPICE's "I(L1)" a component.
bool is_part_of_name(const CsvHeading& parts, std::string_view heading) {
  if (parts.unit.empty()) return false;
  if (parts.unit.find_first_not_of("0123456789:, ") == std::string::npos) return true;
  if (!heading.ends_with(')')) return false;
  if (equal_ignoring_case(parts.unit, "b") || equal_ignoring_case(parts.unit, "c")) return true;
  return heading.find('(') == 1 && heading.find_first_of("vViI") == 0 &&
         !voltage_or_current_unit(parts.unit) && !equal_ignoring_case(parts.unit, "pu");
}

CsvHeading split_one(const std::string& heading, const std::set<std::string>& all) {
  const auto is_phase_or_end = [&](std::string_view unit) {
    return !unit.empty() && unit.size() <= 2 &&
           has_matching_heading(lower_case(heading), heading.rfind(unit) + unit.size() - 1, all);
  };
  const std::string plain = with_plain_brackets(heading);
  if (const CsvHeading parts = split_heading(plain); parts.name != plain)
    return is_part_of_name(parts, plain) || is_phase_or_end(parts.unit) ? CsvHeading{heading, ""}
                                                                        : parts;
  for (const std::string_view separator : {" in ", "/", "_", ",", " ", "-"}) {
    const std::size_t at = heading.rfind(separator);
    if (at == std::string::npos || at == 0) continue;
    // The names of ATP's nodes are often filled with underscores, as in "i:SEND-LOAD_A".
    if ((separator == "_" || separator == "-") && atp_name_of(Channel{heading})) continue;
    const std::string_view name = trim(std::string_view(heading).substr(0, at));
    const std::string_view unit = trim(std::string_view(heading).substr(at + separator.size()));
    const bool often_precedes_phase = separator == "-" || (separator == "_" && name.size() == 1);
    const bool may_be_phase = unit.size() == 1 && (separator == " " ? !read_channel_name(name).phase
                                                                    : often_precedes_phase);
    if (may_be_phase && !equal_ignoring_case(name, "t")) continue;
    if (is_unit_after(name, unit) && !is_phase_or_end(unit))
      return {std::string(name), std::string(unit)};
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
  if (lower_case(cell).find("unit") != std::string::npos) return "";  // The label of the row.
  const CsvHeading parts = split_heading(cell);
  return parts.name.empty() ? parts.unit : std::string(cell);
}

bool names_time(const std::string& heading) {
  return std::ranges::count(words_for_time, lower_case(split_one(heading, {}).name)) > 0;
}

}  // namespace bewley
