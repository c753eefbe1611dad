// The time offset between the records of the two ends, and its uncertainty.
#pragma once

#include <optional>
#include <string>

#include "locators/terminal/terminal.hpp"
#include "records/line_data.hpp"

namespace bewley {

/// s. The time zones span 26 hours.
inline constexpr double widest_zones = 26 * 3600;
/// The difference of two time zones that is nearest to this time, or 0 if none is so large.
[[nodiscard]] double nearest_zone(double seconds);

struct CommonClock {
  double offset = 0;  ///< s: how much later the far record's time 0 is.
  /// s, 95 %: what the clocks and the cables to the recorders add to a difference of arrivals.
  double uncertainty = 0;
  double stated_error = 0;  ///< s: the part of `uncertainty` that the quality codes state.
  std::string refusal;      ///< Why the two records have no common clock; empty if they have one.
};

[[nodiscard]] CommonClock common_clock(Terminal& near, Terminal& far, const LineData& line);

/// s: how much later the second record's time 0 is, less the difference of the time zones. Nothing
/// unless both have a clock.
[[nodiscard]] std::optional<double> time_between(const Record& first, const Record& second);
/// How many days later the second record is. Nothing if time zones can explain the difference.
[[nodiscard]] std::optional<double> days_between(const Record& first, const Record& second);
[[nodiscard]] bool is_same_station(const Record& first, const Record& second);

}  // namespace bewley
