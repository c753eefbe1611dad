#include "records/comtrade/config_times.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "records/base/strings.hpp"
#include "records/input/units.hpp"

namespace bewley::comtrade {
namespace {

// The drafts of the 2013 revision already had the clock's lines. Some recorders state the year of a
// draft.
constexpr int first_year_with_clock = 2010;

// The 1991 revision has the month first, and later ones the day. A leading year means ISO 8601.
std::optional<std::int64_t> read_day(const ConfigLine& line, int revision) {
  std::string written = line.text(0);
  std::ranges::replace_if(
      written, [](char letter) { return letter == '.' || letter == '-'; }, '/');
  std::vector<std::string_view> parts = split(written, '/');
  parts.resize(3);
  const bool is_iso = trim(parts[0]).size() == 4;
  if (is_iso) std::ranges::reverse(parts);
  const auto number = [&parts](std::size_t k) {
    return static_cast<int>(try_whole_number(trim(parts[k]), 0, 9999).value_or(-1));
  };
  const bool is_short = parts[2].size() == 2 && number(2) >= 0;
  const int year = number(2) + (!is_short ? 0 : number(2) < 70 ? 2000 : 1900);
  const std::size_t month = revision == 1991 && !is_iso ? 0 : 1;
  if (const auto day = day_number({year, number(month), number(1 - month)})) return day;
  const std::optional<std::int64_t> exchanged =
      day_number({year, number(1 - month), number(month)});
  line.warn(0, written.empty()
                   ? "the date is blank, so only the time of day is used"
                   : fmt::format("the date {} is impossible{}", line.text(0),
                                 exchanged ? "; it is read with day and month exchanged" : ""));
  return exchanged;
}

// If the next line is already the data file's type, the date was a blank line. That next line is
// then left for read_format.
std::optional<Timestamp> read_stamp(ConfigLines& lines, int revision, bool is_start) {
  const std::string_view what =
      is_start ? "the time of the first sample" : "the time of the trigger";
  const bool is_blank =
      find_format(lines.peek(0).text(0)) ||
      (is_start && lines.is_after_blank_line() && find_format(lines.peek(1).text(0)));
  const ConfigLine line = is_blank ? lines.peek(0) : lines.next(what);
  std::optional<Timestamp> stamp = is_blank ? std::nullopt : read_time_of_day(line.decimal_text(1));
  if (stamp) {
    stamp->day = read_day(line, revision);
  } else if (is_blank || line.filled() == 0) {
    if (is_start) line.warn(0, fmt::format("{} is blank, so the clock is not used", what));
  } else {
    line.warn(1, fmt::format(R"("{}" is no time, so {} is not used)", line.decimal_text(1),
                             is_start ? "the clock" : "the trigger"));
  }
  return stamp;
}

DataFormat read_format(ConfigLines& lines) {
  const ConfigLine line = lines.next("the data file's type");
  const std::optional<DataFormat> format = find_format(line.text(0));
  if (!format) {
    line.refuse(0, fmt::format(R"(the data file's type is "{}", but it must be {})", line.text(0),
                               fmt::join(format_names, " or ")));
  }
  return *format;
}

// The clock has two lines, of two fields each.
bool only_clock_is_left(const ConfigLines& lines) {
  return lines.left() == 2 && lines.peek(0).filled() == 2 && lines.peek(1).filled() == 2;
}

double read_multiplier(ConfigLines& lines, bool stamps_give_the_time) {
  if (lines.left() == 0 || only_clock_is_left(lines)) return 1;
  const ConfigLine line = lines.next("the time multiplier");
  if (line.filled() == 0) return 1;
  const std::optional<double> multiplier = try_number(line.decimal_text(0));
  if (multiplier && *multiplier > 0) return *multiplier;
  const std::string cause = fmt::format(
      R"(the time multiplier is "{}", but it must be a positive number)", line.decimal_text(0));
  // Recorders that do not use the multiplier write zero.
  if (stamps_give_the_time && multiplier != 0) line.refuse(0, cause);
  line.warn(0, cause + "; it is taken as 1");
  return 1;
}

std::optional<int> read_zone_field(const ConfigLine& line, std::size_t field) {
  const std::string text = line.text(field);
  if (text.empty() || equal_ignoring_case(text, "x")) return std::nullopt;  // "Does not apply".
  const std::optional<int> zone = read_zone(text);
  if (!zone) {
    line.warn(field,
              fmt::format(R"("{}" is no offset from UTC, such as -5h30, so it is not used)", text));
  }
  return zone;
}

void read_quality(const ConfigLine& line, ClockStatus& clock) {
  constexpr std::string_view digits = "0123456789abcdef";
  if (const std::string code = lower_case(line.text(0)); !code.empty()) {
    const std::size_t value = code.size() == 1 ? digits.find(code) : std::string_view::npos;
    clock.quality = value < digits.size() ? static_cast<int>(value) : ClockStatus::failed;
    if (clock.has_failed() && code != "f") {
      line.warn(0, fmt::format(R"(the clock's quality is "{}", but it must be 0 to 9, A, B or F; )"
                               "the clock is not trusted",
                               line.text(0)));
    }
  }
  if (const auto leap = try_whole_number(line.text(1), 0, 3)) {
    clock.leap_second = static_cast<int>(*leap);
  } else if (!line.text(1).empty()) {
    line.warn(
        1, fmt::format(R"(the leap second's code is "{}", but it must be 0 to 3; it is not used)",
                       line.text(1)));
  }
}

ClockStatus read_clock(ConfigLines& lines, int revision) {
  ClockStatus clock;
  // An older file may end with its maker's own lines, which the standard does not describe.
  const bool has_clock = revision >= first_year_with_clock ||
                         (only_clock_is_left(lines) && read_zone(lines.peek(0).text(0)));
  if (!has_clock || lines.left() == 0) return clock;
  const bool zones_are_blank = lines.left() == 1 && lines.is_after_blank_line();
  if (!zones_are_blank) {
    const ConfigLine zones = lines.next("the time codes");
    clock.time_code = read_zone_field(zones, 0);
    clock.local_code = read_zone_field(zones, 1);
  }
  if (lines.left() > 0) read_quality(lines.next("the clock's quality"), clock);
  return clock;
}

}  // namespace

void read_times(ConfigLines& lines, Config& config) {
  Origin& origin = config.record.origin;
  // From 2013 on, time stamps are in nanoseconds if the start time has more than six decimals.
  const std::string start = lines.peek(0).decimal_text(1);
  const std::size_t point = start.find('.');
  const bool has_nanoseconds =
      config.revision >= 2013 && point != std::string::npos && start.size() - point > 7;
  origin.start = read_stamp(lines, config.revision, true);
  origin.trigger = read_stamp(lines, config.revision, false);
  config.format = read_format(lines);
  config.stamp_unit =
      (has_nanoseconds ? 1e-9 : 1e-6) * read_multiplier(lines, origin.rates.empty());
  origin.clock = read_clock(lines, config.revision);
}

}  // namespace bewley::comtrade
