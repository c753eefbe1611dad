#include "reports/location/lattice_figure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace bewley {

// Waves leave the fault at inception, and again each time a reflection returns from either end.
std::optional<Figure> lattice_figure(const Location& location) {
  if (!location.answer.distance || !location.wave_speed) return std::nullopt;
  const double length = location.line_length;
  const double distance = std::clamp(*location.answer.distance, 0.0, length);
  const double speed = *location.wave_speed;
  const double near = 1e6 * distance / speed;
  const double far = 1e6 * (length - distance) / speed;
  const double end = 2.2 * (near + far);
  Figure figure{
      "Lattice diagram of the answer, at the line's mean speed",
      {fmt::format("Distance from {} (km)", location.ends[0].name), false, false, 0, length / 1e3},
      {"Time after the fault (µs)", false, true, 0, end}};
  figure.series = {{"picked arrivals", Series::Style::marks, 1},
                   {"first waves and their echoes"},
                   {"later echoes", Series::Style::dashed, 5},
                   {"fault", Series::Style::dashed, 7, {distance / 1e3, distance / 1e3}, {0, end}}};
  figure.height = 0.08;
  std::set<double> departures{0};
  constexpr int most_departures = 14;
  for (int k = 0; k < most_departures && *departures.begin() < end; ++k) {
    const double start = departures.extract(departures.begin()).value();
    for (const auto& [place, travel_time] : {std::pair(0.0, near), std::pair(length / 1e3, far)}) {
      Series& rays = figure.series[k == 0 ? 1 : 2];
      rays.add_segment(distance / 1e3, start, place, start + travel_time);
      rays.add_segment(place, start + travel_time, distance / 1e3, start + 2 * travel_time);
      departures.insert(start + 2 * travel_time);
    }
  }
  const Estimate* const single = location.estimate_by("wavelet");
  const Estimate* const both = location.estimate_by("tw-double");
  figure.series[0].add(0, near);
  if (const auto lag = single != nullptr ? single->detail("tau_s") : std::nullopt)
    figure.series[0].add(0, near + 1e6 * *lag);
  if (const auto delay = both != nullptr && both->distance ? both->detail("delay_s") : std::nullopt)
    figure.series[0].add(length / 1e3, near + 1e6 * *delay);
  return figure;
}

}  // namespace bewley
