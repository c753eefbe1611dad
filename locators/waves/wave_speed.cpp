#include "locators/waves/wave_speed.hpp"

#include <cmath>

#include "locators/thresholds/thresholds.hpp"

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
  constexpr double cable_error = 0.05;
  if (line.stated_wave_speed && *line.stated_wave_speed <= fastest_credible_wave)
    return {*line.stated_wave_speed, line.tolerances.wave_speed};
  const double usual = threshold::usual_overhead_speed * speed_of_light;
  double slowest = line.positive.wave_speed().value_or(usual);
  if (slowest < threshold::fastest_cable * speed_of_light) return {slowest, cable_error};
  if (slowest > speed_of_light) slowest = usual;
  // An error in L1 moves the lower limit by half as much, and the middle by a quarter.
  const double middle = (slowest + speed_of_light) / 2;
  return {middle, std::hypot(speed_of_light / middle - 1, line.tolerances.positive / 4)};
}

}  // namespace bewley
