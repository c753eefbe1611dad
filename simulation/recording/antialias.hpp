// The analogue filter H(s) = w^2 / (s^2 + sqrt(2) w s + w^2), solved exactly for a signal that is
// straight between steps. It is one complex pole p: z' = p z + r u, and the output is 2 Re z.
#pragma once

#include <complex>

namespace bewley {

class Antialias {
 public:
  using State = std::complex<double>;

  Antialias(double cut_off, double step);

  /// The state after one step in which the input goes from `before` to `after`.
  [[nodiscard]] State advance(State state, double before, double after) const {
    return {decay_.real() * state.real() - decay_.imag() * state.imag() +
                (of_before_.real() * before + of_after_.real() * after),
            decay_.real() * state.imag() + decay_.imag() * state.real() +
                (of_before_.imag() * before + of_after_.imag() * after)};
  }
  [[nodiscard]] static double output(State state) { return 2 * state.real(); }

  /// What to add to the state after a step whose input did not ramp by 1, but jumped at `fraction`.
  [[nodiscard]] State jump_correction(double fraction) const;
  /// The steady state at t = 0, for the input Re(phasor exp(j w t)).
  [[nodiscard]] State settled(std::complex<double> phasor, double angular_frequency) const;
  /// The output's phasor over the input's.
  [[nodiscard]] std::complex<double> gain(double angular_frequency) const;

 private:
  [[nodiscard]] std::complex<double> state_gain(double angular_frequency) const;

  double step_;
  std::complex<double> exponent_;  ///< p step
  std::complex<double> decay_;
  std::complex<double> of_before_;
  std::complex<double> of_after_;
};

}  // namespace bewley
