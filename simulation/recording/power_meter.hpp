// The power into a component, and its energy since time zero, at every step of a run:
//
//   p = sum over its terminals of v i          energy = integral of p dt
//
// The steady state is integrated exactly, and the steps by the trapezoidal rule.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "solver/transient/observer.hpp"

namespace bewley {

class PowerMeter {
 public:
  /// The numbers of its two signals.
  static constexpr std::size_t power = 0;
  static constexpr std::size_t energy = 1;

  /// `probes` holds a voltage and then a current for each terminal.
  PowerMeter(std::vector<std::size_t> probes, double step)
      : probes_(std::move(probes)), step_(step) {}

  /// Turns the probes' steady state into that of the two signals. The energy also rises at the
  /// mean_power(), which no tone can express.
  [[nodiscard]] std::vector<Tone> start(std::span<const Tone> tones, std::size_t last_step);
  [[nodiscard]] double mean_power() const { return mean_power_; }
  /// The two signals at these steps. They are valid until the next call.
  [[nodiscard]] Samples take(const Samples& samples);

 private:
  std::vector<std::size_t> probes_;
  double step_;
  double mean_power_ = 0;
  double power_ = 0;  ///< At the last step.
  double energy_ = 0;
  std::vector<double> signals_;
};

}  // namespace bewley
