#include "locators/phasors/error_budget.hpp"

#include <algorithm>
#include <cmath>

#include "locators/thresholds/thresholds.hpp"

namespace bewley {
namespace {

// 95 % bounds. An impedance that is 4 % uncertain has an angle that is 1 degree uncertain.
constexpr double angle_per_size = 0.44;
/// Saturation that leaves harmonics of some share changes the phasor by up to this many times that.
constexpr double error_per_distortion = 3;
/// A fraction of the line's length, for non-uniformity that the line data leave out.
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
  const Tolerances& tolerances = line.tolerances;
  double variance =
      std::pow(model_error * length * cable_factor, 2) + std::pow(tolerances.length * distance, 2);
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
      const double distortion = error_per_distortion * (windows[0].*end).distortion;
      add(is_voltage ? threshold::voltage_gain : std::hypot(threshold::current_gain, distortion),
          is_voltage ? threshold::voltage_angle : std::hypot(threshold::current_angle, distortion),
          [=](PhasorInputs& inputs, Complex factor) {
            for (PointState* const state : {&(inputs.*end).before, &(inputs.*end).during})
              state->*part = factor * state->*part;
            if (!is_voltage) (inputs.*end).mimic = factor * (inputs.*end).mimic;
          });
    }
  }
  // This error does not shrink with the voltage, so it matters for a fault near a weak source.
  for (const auto end : {&PhasorInputs::local, &PhasorInputs::remote}) {
    add(threshold::voltage_transient, threshold::voltage_transient,
        [=](PhasorInputs& inputs, Complex factor) {
          WindowPhasors& own = inputs.*end;
          own.during.voltage = own.before.voltage + factor * own.change().voltage;
        });
  }
  add(std::hypot(line.series_uncertainty, tolerances.asymmetry),
      angle_per_size * tolerances.positive,
      [](PhasorInputs& inputs, Complex factor) { inputs.line.aerial.series *= factor; });
  add(line.shunt_uncertainty, 0,
      [](PhasorInputs& inputs, Complex factor) { inputs.line.aerial.shunt *= factor; });
  // Parallel circuits and changes of the earth wire often cover only a part of the route. So they
  // matter more on a short stretch than on the whole line.
  const double coupling =
      std::min(1.0, tolerances.coupling * std::sqrt(length / std::abs(distance)));
  add(std::hypot(tolerances.zero, tolerances.coupling > 0 ? coupling : 0),
      angle_per_size * tolerances.zero,
      [](PhasorInputs& inputs, Complex factor) { inputs.line.ground.series *= factor; });

  double spread = 0;
  for (const PhasorInputs& window : windows.subspan(1)) spread = std::max(spread, shift(window));
  return std::sqrt(variance + spread * spread);
}

}  // namespace bewley
