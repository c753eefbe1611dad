#include "locators/waves/clocks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "locators/waves/wave_speed.hpp"
#include "records/input/units.hpp"

namespace bewley {
namespace {

void note_time_zone(const Terminal& near, Terminal& far, double zones) {
  const std::optional<int>& near_code = near.record().origin.clock.time_code;
  const std::optional<int>& far_code = far.record().origin.clock.time_code;
  if (zones == 0 || (near_code && far_code && (*far_code - *near_code) * 60 == zones)) return;
  far.note(fmt::format("its clock is {:g} h {} the local one; that is taken for a time zone",
                       std::abs(zones) / 3600, zones > 0 ? "ahead of" : "behind"));
}

// Time zones differ by whole quarters of an hour, and two records of one event must overlap. This
// gives the zone more reliably than the records' time codes, which many recorders leave at zero.
std::pair<double, double> offset_and_zones(const Record& near, const Record& far) {
  const Timestamp& first = near.origin.start.value();
  const Timestamp& second = far.origin.start.value();
  const double zones = nearest_zone(second.seconds_since(first));
  Timestamp shifted = second;
  shifted.in_leap_second = false;  // A leap second is at the same instant in every zone.
  shifted = shifted.after(-zones);
  shifted.in_leap_second = second.in_leap_second;
  const double offset = shifted.seconds_since(first);
  const double longest = std::max(near.time.back(), far.time.back());
  if (zones == 0 || std::abs(offset) > longest) return {second.seconds_since(first), 0};
  return {offset, zones};
}

}  // namespace

double nearest_zone(double seconds) {
  constexpr double quarter_hour = 900;
  const double zone = std::round(seconds / quarter_hour) * quarter_hour;
  return std::abs(zone) > widest_zones ? 0 : zone;
}

std::optional<double> time_between(const Record& first, const Record& second) {
  if (!first.origin.start || !second.origin.start) return std::nullopt;
  return offset_and_zones(first, second).first;
}

std::optional<double> days_between(const Record& first, const Record& second) {
  if (!first.origin.start || !second.origin.start) return std::nullopt;
  const double seconds = second.origin.start->seconds_since(*first.origin.start);
  // No line joins two zones that are half a day apart, but one clock may keep UTC.
  constexpr double day = 24 * 3600;
  return std::abs(seconds) > day * 2 / 3 ? std::optional(seconds / day) : std::nullopt;
}

bool is_same_station(const Record& first, const Record& second) {
  return !first.origin.station.empty() && first.origin.station == second.origin.station;
}

CommonClock common_clock(Terminal& near, Terminal& far, const LineData& line) {
  CommonClock clock;
  const bool has_clock = near.record().origin.start.has_value();
  if (has_clock != far.record().origin.start.has_value()) {
    clock.refusal = "only one of the records has a clock";
  } else if (has_clock) {
    const auto [offset, zones] = offset_and_zones(near.record(), far.record());
    clock.offset = offset;
    note_time_zone(near, far, zones);
  }
  for (Terminal* const end : {&near, &far}) {
    const ClockStatus& status = end->record().origin.clock;
    if (status.quality > 0) end->note("its clock is reported as " + status.quality_text());
    clock.stated_error += status.largest_error();
    if (status.has_failed()) {
      clock.refusal = fmt::format("the {} recorder reports that its clock has failed",
                                  end == &near ? "local" : "remote");
    }
  }
  // If the clock error exceeds the travel time, the arrivals fit every place on the line.
  const double travel_time = line.length / WaveSpeed::of(line).value;
  if (clock.refusal.empty() && clock.stated_error >= travel_time) {
    clock.refusal = fmt::format(
        "the recorders report that their clocks may be {} apart, and a wave crosses the line in {}",
        format_quantity(clock.stated_error, Dimension::time),
        format_quantity(travel_time, Dimension::time));
  }
  clock.uncertainty = line.tolerances.clocks + clock.stated_error;
  return clock;
}

}  // namespace bewley
