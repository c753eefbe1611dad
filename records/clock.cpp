#include "records/clock.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "records/base/strings.hpp"
#include "records/input/units.hpp"

namespace bewley {
namespace {

constexpr std::int64_t second = 1'000'000'000;
constexpr std::int64_t seconds_per_day = 86'400;

// The difference in seconds, without leap seconds.
double plain_difference(const Timestamp& later, const Timestamp& earlier) {
  const std::int64_t within = later.nanoseconds - earlier.nanoseconds;
  const std::int64_t days =
      later.day && earlier.day
          ? *later.day - *earlier.day
          : -std::llround(static_cast<double>(within) / second / seconds_per_day);
  const std::int64_t whole = days * seconds_per_day + within / second;
  return static_cast<double>(whole) + static_cast<double>(within % second) / second;
}

// Whether `leap` lies in a leap second that starts after `other`.
bool leaps_after(const Timestamp& leap, const Timestamp& other) {
  if (!leap.in_leap_second || other.in_leap_second) return false;
  const Timestamp last_instant{leap.day, leap.nanoseconds / second * second + second - 1};
  return plain_difference(last_instant, other) >= 0;
}

}  // namespace

Timestamp Timestamp::after(double seconds) const {
  bool stays_in_leap = false;
  if (in_leap_second) {
    const double into_leap = static_cast<double>(nanoseconds % second) + std::round(seconds * 1e9);
    stays_in_leap = into_leap >= 0 && into_leap < second;
    if (into_leap < 0) seconds += 1;
  }
  const double days = std::floor(seconds / seconds_per_day);
  const std::int64_t total =
      nanoseconds + std::llround((seconds - days * seconds_per_day) * second);
  Timestamp later{day, total % (seconds_per_day * second), stays_in_leap};
  if (day) *later.day += std::llround(days) + total / (seconds_per_day * second);
  return later;
}

double Timestamp::seconds_since(const Timestamp& earlier) const {
  return plain_difference(*this, earlier) + (leaps_after(*this, earlier) ? 1 : 0) -
         (leaps_after(earlier, *this) ? 1 : 0);
}

std::string Timestamp::text() const {
  std::string time = time_of_day_text(*this, nanoseconds % 1000 == 0 ? 6 : 9);
  if (!day) return time;
  const Date date = date_of(*day);
  return fmt::format("{:04}-{:02}-{:02} {}", date.year, date.month, date.day, time);
}

std::optional<Timestamp> Timestamp::from_text(std::string_view text) {
  const std::size_t gap = text.find_first_of(" T");
  std::optional<Timestamp> stamp = read_time_of_day(text.substr(gap + 1));
  if (!stamp || gap == std::string_view::npos) return stamp;
  const std::vector<std::string_view> date = split(text.substr(0, gap), '-');
  if (date.size() != 3) return std::nullopt;
  const auto number = [&date](std::size_t k) {
    return static_cast<int>(try_whole_number(date[k], 0, 9999).value_or(0));
  };
  stamp->day = day_number({number(0), number(1), number(2)});
  return stamp->day ? stamp : std::nullopt;
}

std::optional<std::int64_t> day_number(const Date& date) {
  if (date.year < 1970 || date.year > 2200 || date.month < 1 || date.month > 12 || date.day < 1 ||
      date.day > 31) {
    return std::nullopt;
  }
  const auto civil = std::chrono::year(date.year) / date.month / date.day;
  if (!civil.ok()) return std::nullopt;
  return std::chrono::sys_days(civil).time_since_epoch().count();
}

Date date_of(std::int64_t day) {
  const std::chrono::year_month_day civil{std::chrono::sys_days(std::chrono::days(day))};
  return {static_cast<int>(civil.year()), static_cast<int>(static_cast<unsigned>(civil.month())),
          static_cast<int>(static_cast<unsigned>(civil.day()))};
}

std::optional<Timestamp> read_time_of_day(std::string_view text) {
  std::string written(text);
  std::ranges::replace(written, ',', '.');
  const std::vector<std::string_view> parts = split(written, ':');
  if (parts.size() != 3) return std::nullopt;
  const auto hours = try_whole_number(trim(parts[0]), 0, 23);
  const auto minutes = try_whole_number(trim(parts[1]), 0, 59);
  const std::optional<double> seconds = try_number(trim(parts[2]));
  constexpr double with_leap_second = 61;
  if (!hours || !minutes || !seconds || *seconds < 0 || *seconds >= with_leap_second) {
    return std::nullopt;
  }
  const std::int64_t in_minute = std::llround(*seconds * second);
  // A leap second ends an hour of UTC, and time zones differ by quarters of an hour. In any other
  // minute, "60" comes from a recorder that has rounded 59.9999996 up.
  const bool is_leap = in_minute >= 60 * second && *minutes % 15 == 14;
  return Timestamp{std::nullopt,
                   (*hours * 60 + *minutes) * 60 * second + in_minute - (is_leap ? second : 0),
                   is_leap};
}

std::string time_of_day_text(const Timestamp& stamp, int decimals) {
  const std::int64_t seconds = stamp.nanoseconds / second;
  return fmt::format("{:02}:{:02}:{:02}.{:.{}}", seconds / 3600, seconds / 60 % 60,
                     seconds % 60 + (stamp.in_leap_second ? 1 : 0),
                     fmt::format("{:09}", stamp.nanoseconds % second), decimals);
}

double ClockStatus::largest_error() const {
  if (!quality || *quality == 0 || has_failed()) return 0;
  return std::pow(10.0, *quality - 10);
}

std::string ClockStatus::quality_text() const {
  if (!quality) return "";
  if (*quality == 0) return "locked (code 0)";
  if (has_failed()) return fmt::format("failed, so its time is not reliable (code {:X})", *quality);
  return fmt::format("unlocked, within {} of UTC (code {:X})",
                     format_quantity(largest_error(), Dimension::time), *quality);
}

std::optional<int> read_zone(std::string_view text) {
  if (equal_ignoring_case(text, "Z")) return 0;
  const bool is_behind = text.starts_with('-');
  if (is_behind || text.starts_with('+')) text.remove_prefix(1);
  std::size_t end = std::min(text.find_first_of("hH:"), text.size());
  std::string_view rest = text.substr(std::min(end + 1, text.size()));
  if (end == 4 && text.size() == 4) {  // "0530"
    end = 2;
    rest = text.substr(2);
  }
  const auto hours = try_whole_number(text.substr(0, end), 0, 23);
  const auto minutes = try_whole_number(rest.empty() ? "0" : rest, 0, 59);
  if (!hours || !minutes) return std::nullopt;
  return static_cast<int>(*hours * 60 + *minutes) * (is_behind ? -1 : 1);
}

std::string zone_text(int minutes) {
  if (minutes == 0) return "0";
  const int size = std::abs(minutes);
  return fmt::format("{}{}{}", minutes < 0 ? '-' : '+', size / 60,
                     size % 60 == 0 ? "" : fmt::format("h{:02}", size % 60));
}

}  // namespace bewley
