#include "records/tables/times.hpp"

#include <algorithm>

#include "records/base/strings.hpp"
#include "records/input/recorder_units.hpp"

namespace bewley {

std::optional<double> read_duration(std::string_view text) {
  const std::size_t end = text.find_last_of("0123456789") + 1;
  std::string digits(text.substr(0, end));
  std::ranges::replace(digits, ',', '.');
  const std::optional<double> number = try_number(digits);
  const std::optional<double> unit = number ? time_unit(text.substr(end)) : std::nullopt;
  return number && unit ? std::optional(*number * *unit) : std::nullopt;
}

std::optional<ClockReading> read_clock_time(std::string_view text) {
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos) return std::nullopt;
  const std::size_t start = text.find_last_of(" T", colon) + 1;
  const std::size_t end = std::min(text.find_first_of("Z+-", colon), text.size());
  const std::optional<Timestamp> time = read_time_of_day(text.substr(start, end - start));
  const std::optional<int> zone = read_zone(text.substr(end));
  if (!time || (end < text.size() && !zone)) return std::nullopt;
  if (start == 0) return ClockReading{*time, zone};
  const std::string_view date = trim(text.substr(0, start - 1));
  std::string iso(date);
  std::ranges::replace(iso, '/', '-');
  if (const std::optional<Timestamp> midnight = Timestamp::from_text(iso + " 0:0:0"))
    return ClockReading{{midnight->day, time->nanoseconds, time->in_leap_second}, zone};
  // A comma or a semicolon would mean that this is several cells.
  if (date.find_first_of(",;\t") != std::string_view::npos) return std::nullopt;
  return ClockReading{*time, zone, std::string(date)};
}

}  // namespace bewley
