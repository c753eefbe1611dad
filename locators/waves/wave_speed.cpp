#include "locators/waves/wave_speed.hpp"

#include <cmath>

#include "records/base/constants.hpp"

namespace bewley {

WaveSpeed WaveSpeed::of(const LineData& line) {
  if (!line.sections.empty()) {
    double time = 0;
    double uncertainty = 0;
    for (const LineData& section : line.sections) {
      const WaveSpeed own = of(section);
      time += section.length / own.value;
      uncertainty = std::hypot(uncertainty, own.relative_uncertainty * section.length / own.value);
    }
    return {line.length / time, uncertainty / time};
  }
  constexpr double measurement_error = 0.001;
  constexpr double length_error = 0.01;  // Sag, and the slopes along the route.
  constexpr double cable_error = 0.05;
  constexpr double slowest_overhead = 0.9 * speed_of_light;
  constexpr double usual_overhead = 0.97 * speed_of_light;
  if (line.stated_wave_speed && *line.stated_wave_speed <= fastest_credible_wave)
    return {*line.stated_wave_speed, measurement_error};
  double slowest = line.positive.wave_speed().value_or(usual_overhead);
  if (slowest < slowest_overhead) return {slowest, cable_error};
  if (slowest > speed_of_light) slowest = usual_overhead;
  const double middle = (slowest + speed_of_light) / 2;
  return {middle, std::hypot(speed_of_light / middle - 1, length_error)};
}

}  // namespace bewley
