#include "locators/phasors/error_budget.hpp"

#include <algorithm>
#include <cmath>

#include "records/base/constants.hpp"

namespace bewley {
namespace {

// 95 % bounds. The instrument errors lie between typical values and the limits of the protection
// classes. The zero sequence depends on earth resistivity, which is seldom known better.
constexpr double voltage_gain = 0.02;
constexpr double voltage_angle = 1 * degree;
constexpr double current_gain = 0.03;
constexpr double current_angle = 1.5 * degree;
constexpr double series_angle = 1 * degree;
constexpr double ground_size = 0.2;
constexpr double ground_angle = 5 * degree;
/// A fraction of the line's length, for asymmetry and non-uniformity that the line data leave out.
constexpr double model_error = 0.01;

}  // namespace

double phasor_uncertainty(const PhasorMethod& method, double distance,
                          std::span<const PhasorInputs> windows) {
  const double length = windows[0].line.length;
  const auto shift = [&](const PhasorInputs& inputs) {
    const std::optional<double> other = method(inputs);
    return other ? std::min(length, std::abs(*other - distance)) : length;
  };
  // In a cable section, the same impedance error is several times as long a distance.
  const LongLine& line = windows[0].line;
  const double cable_factor =
      std::max(1.0, std::abs(line.aerial.series / line.series_at(distance)));
  double variance = std::pow(model_error * length * cable_factor, 2);
  const auto add = [&](double size, double angle, const auto& apply) {
    for (const Complex factor : {Complex(1 + size), std::polar(1.0, angle)}) {
      PhasorInputs inputs = windows[0];
      apply(inputs, factor);
      variance += std::pow(shift(inputs), 2);
    }
  };
  for (const auto end : {&PhasorInputs::local, &PhasorInputs::remote}) {
    for (const auto part : {&PointState::voltage, &PointState::current}) {
      const bool is_voltage = part == &PointState::voltage;
      add(is_voltage ? voltage_gain : current_gain, is_voltage ? voltage_angle : current_angle,
          [=](PhasorInputs& inputs, Complex factor) {
            for (PointState* const state : {&(inputs.*end).before, &(inputs.*end).during})
              state->*part = factor * state->*part;
          });
    }
  }
  add(line.series_uncertainty, series_angle,
      [](PhasorInputs& inputs, Complex factor) { inputs.line.aerial.series *= factor; });
  add(line.shunt_uncertainty, 0,
      [](PhasorInputs& inputs, Complex factor) { inputs.line.aerial.shunt *= factor; });
  add(ground_size, ground_angle,
      [](PhasorInputs& inputs, Complex factor) { inputs.line.ground.series *= factor; });

  double spread = 0;
  for (const PhasorInputs& window : windows.subspan(1)) spread = std::max(spread, shift(window));
  return std::sqrt(variance + spread * spread);
}

}  // namespace bewley
