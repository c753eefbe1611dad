#include "simulation/recording/antialias.hpp"

#include <cmath>
#include <numbers>

#include "records/base/constants.hpp"

namespace bewley {
namespace {

// -r / p, which is the final state for a unit step input.
constexpr Complex resting_state(0.5, -0.5);

// exp(x) - 1, without the cancellation of a low cut-off at a short step.
Complex exp_minus_one(Complex x) { return 2.0 * std::exp(x / 2.0) * std::sinh(x / 2.0); }

// The state at the end of a unit step input that has lasted `exponent` / p.
Complex step_response(Complex exponent) {
  constexpr double settled = -50;
  return exponent.real() < settled ? resting_state : -resting_state * exp_minus_one(exponent);
}

}  // namespace

Antialias::Antialias(double cut_off, double step)
    : step_(step),
      exponent_(std::polar(2 * std::numbers::pi * cut_off * step, 0.75 * std::numbers::pi)),
      decay_(std::exp(exponent_)),
      of_after_(resting_state + step_response(exponent_) / exponent_) {
  of_before_ = step_response(exponent_) - of_after_;
}

Antialias::State Antialias::jump_correction(double fraction) const {
  return step_response(exponent_ * (1 - fraction)) - of_after_;
}

Complex Antialias::state_gain(double angular_frequency) const {
  const Complex turn = std::polar(1.0, angular_frequency * step_);
  return (of_before_ + of_after_ * turn) / (turn - decay_);
}

Antialias::State Antialias::settled(Complex phasor, double angular_frequency) const {
  return (state_gain(angular_frequency) * phasor +
          state_gain(-angular_frequency) * std::conj(phasor)) /
         2.0;
}

Complex Antialias::gain(double angular_frequency) const {
  return state_gain(angular_frequency) + std::conj(state_gain(-angular_frequency));
}

}  // namespace bewley
