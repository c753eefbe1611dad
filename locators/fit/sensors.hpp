// The part of the sensors' response that the fit adjusts.
//
//   voltage   gain / (1 + Q (s / w + w / s))   a CCVT is a circuit that is tuned to w
//   current   gain s / (s + angle w)           a CT's angle is that of its magnetising branch
//
// Both then pass a second-order anti-alias filter.
#pragma once

#include <numbers>

#include "locators/fit/unknowns.hpp"
#include "records/base/constants.hpp"

namespace bewley::fit {

class Sensors {
 public:
  Sensors(const SensorUnknowns<double>& values, double rate, double omega)
      : omega_(omega),
        filter_time_(values.filter / (full_turn * rate)),
        filter_damping_(std::numbers::sqrt2 * std::exp(values.filter_damping)),
        voltage_gain_(std::exp(values.voltage_gain)),
        quality_(ccvt_quality(values.ccvt)),
        current_gain_(std::exp(values.current_gain)),
        current_corner_(values.current_angle * omega) {}

  /// The gains of the voltages and of the currents.
  [[nodiscard]] std::array<Complex, 2> at(Complex s) const {
    const Complex filter = 1.0 + s * filter_time_ * (filter_damping_ + s * filter_time_);
    return {voltage_gain_ * s / (filter * (s + quality_ * (s * s / omega_ + omega_))),
            current_gain_ * s / (filter * (s + current_corner_))};
  }

 private:
  double omega_;
  double filter_time_;
  double filter_damping_;
  double voltage_gain_;
  double quality_;
  double current_gain_;
  double current_corner_;
};

}  // namespace bewley::fit
