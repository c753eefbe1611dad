#include "locators/waves/wave_speed.hpp"

#include <algorithm>
#include <cmath>

#include "locators/signal/modes.hpp"
#include "locators/thresholds/thresholds.hpp"

namespace bewley {

namespace {

// The share of a wave's energy that travels in this mode.
double energy_in(const AerialMode& mode, std::span<const double> direction) {
  const auto [a, b, c] = mode.shares;
  const Modes clarke = clarke_modes({{a}, {b}, {c}}, 0);
  const double alpha = clarke.aerial[0][0];
  const double beta = clarke.aerial[1][0];
  return direction.size() == 2 ? std::pow(alpha * direction[0] + beta * direction[1], 2)
                               : alpha * alpha + beta * beta;
}

}  // namespace

// The spread is two standard deviations, but at most the largest deviation of a mode.
ModeMix ModeMix::of(const LineData& section, std::span<const double> direction) {
  double energy = 0;
  double sum = 0;
  double squares = 0;
  for (const AerialMode& mode : section.aerial_modes) {
    const double weight = energy_in(mode, direction);
    energy += weight;
    sum += weight * mode.speed_ratio;
    squares += weight * mode.speed_ratio * mode.speed_ratio;
  }
  if (!section.stated_wave_speed || !(energy > 0)) return {};
  const double mean = sum / energy;
  double furthest = 0;
  for (const AerialMode& mode : section.aerial_modes)
    furthest = std::max(furthest, std::abs(mode.speed_ratio - mean));
  const double deviation = std::sqrt(std::max(0.0, squares / energy - mean * mean));
  return {mean, std::min(2 * deviation, furthest) / mean};
}

WaveSpeed WaveSpeed::of(const LineData& line, std::span<const double> direction) {
  if (!line.sections.empty()) {
    double time = 0;
    double uncertainty = 0;
    double spread = 0;
    for (const LineData& section : line.sections) {
      const WaveSpeed own = of(section, direction);
      spread += own.mode_spread * section.length / own.value;
      time += section.length / own.value;
      uncertainty = std::hypot(uncertainty, own.relative_uncertainty * section.length / own.value);
    }
    return {line.length / time, std::max(uncertainty, spread) / time, spread / time};
  }
  constexpr double cable_error = 0.05;
  if (line.stated_wave_speed && *line.stated_wave_speed <= fastest_credible_wave) {
    const auto [ratio, spread] = ModeMix::of(line, direction);
    return {*line.stated_wave_speed * ratio, std::hypot(line.tolerances.wave_speed, spread),
            spread};
  }
  const double usual = threshold::usual_overhead_speed * speed_of_light;
  double slowest = line.positive.wave_speed().value_or(usual);
  if (slowest < threshold::fastest_cable * speed_of_light) return {slowest, cable_error};
  if (slowest > speed_of_light) slowest = usual;
  // An error in L1 moves the lower limit by half as much, and the middle by a quarter.
  const double middle = (slowest + speed_of_light) / 2;
  return {middle, std::hypot(speed_of_light / middle - 1, line.tolerances.positive / 4)};
}

}  // namespace bewley
