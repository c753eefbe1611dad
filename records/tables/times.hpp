// The cells of a time column: numbers, numbers with a unit ("0.5 sec"), or dates and times of day.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "records/clock.hpp"

namespace bewley {

/// Seconds, from a number with a unit of time after it.
[[nodiscard]] std::optional<double> read_duration(std::string_view text);

struct ClockReading {
  Timestamp stamp;
  std::optional<int> zone;  ///< Minutes ahead of UTC.
  std::string unread_date;  ///< A date that is not year-month-day, so that its order is not known.
};

/// Reads "2024-03-01 12:00:00.000260", the same with a "T" or a zone, or the time of day alone.
[[nodiscard]] std::optional<ClockReading> read_clock_time(std::string_view text);

}  // namespace bewley
