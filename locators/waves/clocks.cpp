#include "locators/waves/clocks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "locators/waves/wave_speed.hpp"
#include "records/input/units.hpp"

namespace bewley {
namespace {

// Time zones differ by whole quarters of an hour, and two records of one wave must overlap. This
// gives the zone more reliably than the records' time codes, which many recorders leave at zero.
double offset_between(const Terminal& near, Terminal& far, const Timestamp& first,
                      const Timestamp& second) {
  constexpr double quarter_hour = 900;
  const double zones = std::round(second.seconds_since(first) / quarter_hour) * quarter_hour;
  Timestamp shifted = second;
  shifted.in_leap_second = false;  // A leap second is at the same instant in every zone.
  shifted = shifted.after(-zones);
  shifted.in_leap_second = second.in_leap_second;
  const double offset = shifted.seconds_since(first);
  const double longest = std::max(near.record().time.back(), far.record().time.back());
  if (zones == 0 || std::abs(offset) > longest || std::abs(zones) > 26 * 3600)
    return second.seconds_since(first);
  const std::optional<int>& near_code = near.record().origin.clock.time_code;
  const std::optional<int>& far_code = far.record().origin.clock.time_code;
  if (!near_code || !far_code || (*far_code - *near_code) * 60 != zones) {
    far.note(fmt::format("its clock is {:g} h {} the local one; that is taken for a time zone",
                         std::abs(zones) / 3600, zones > 0 ? "ahead of" : "behind"));
  }
  return offset;
}

// If the travel time was not measured, the delays of the secondary cables are taken as unknown too.
double usual_uncertainty(const LineData& line) {
  constexpr double satellite_clock_error = 0.4e-6;
  constexpr double cable_delay_error = 2e-6;
  return std::hypot(satellite_clock_error, line.stated_wave_speed ? 0 : cable_delay_error);
}

}  // namespace

CommonClock common_clock(Terminal& near, Terminal& far, const LineData& line) {
  CommonClock clock;
  const std::optional<Timestamp>& first = near.record().origin.start;
  const std::optional<Timestamp>& second = far.record().origin.start;
  if (first.has_value() != second.has_value())
    clock.refusal = "only one of the records has a clock";
  if (first && second) clock.offset = offset_between(near, far, *first, *second);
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
  clock.uncertainty = usual_uncertainty(line) + clock.stated_error;
  return clock;
}

}  // namespace bewley
