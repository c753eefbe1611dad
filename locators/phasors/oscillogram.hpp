// A terminal's three-phase signals at a rate that suits power frequency, and their phasors.
#pragma once

#include <array>
#include <vector>

#include "locators/terminal/terminal.hpp"
#include "records/three_phase.hpp"

namespace bewley {

struct PhasorFit {
  PointState state;              ///< Referred to the record's time 0.
  double voltage_fit_error = 0;  ///< RMS of the samples minus the fit, in the worst phase.
  double current_fit_error = 0;
};

class Oscillogram {
 public:
  /// Voltages, then currents. A channel that the record lacks is empty.
  using Channels = std::array<std::vector<double>, 6>;

  /// Takes the record's first stretch that has at least eight samples to a cycle of `frequency`.
  Oscillogram(Terminal& terminal, const Signals* voltages, const Signals* currents,
              double frequency);

  [[nodiscard]] const std::vector<double>& time() const { return time_; }
  [[nodiscard]] const Channels& channels() const { return channels_; }
  /// Interpolates between samples with a cubic.
  [[nodiscard]] double at(std::size_t channel, double time) const;

  /// A least-squares fit at the actual sample times. With `has_offset`, decaying terms absorb the
  /// DC offset and a CCVT's subsidence transient. A window of two cycles or more is tapered, which
  /// rejects ringing and gives little weight to a transient at its start.
  [[nodiscard]] PhasorFit fit(double from, double to, double frequency, bool has_offset) const;
  /// Corrects CT saturation in one phase between these times. Returns whether there was any.
  bool correct_current(std::size_t phase, double from, double to, double frequency);

 private:
  std::vector<double> time_;
  Channels channels_;
  std::array<double, 6> skews_{};
};

}  // namespace bewley
