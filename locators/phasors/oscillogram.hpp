// A terminal's three-phase signals at a rate that suits power frequency, and their phasors.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "locators/terminal/terminal.hpp"
#include "records/three_phase.hpp"

namespace bewley {

struct PhasorFit {
  PointState state;              ///< Referred to the record's time 0.
  double voltage_fit_error = 0;  ///< RMS of what is left.
  double current_fit_error = 0;
};

class Oscillogram {
 public:
  /// Voltages, then currents. A channel that the record lacks is empty.
  using Channels = std::array<std::vector<double>, 6>;

  /// Takes the record's first stretch that has at least eight samples to a cycle of `frequency`.
  Oscillogram(const std::vector<double>& time, const Signals* voltages, const Signals* currents,
              double frequency);

  [[nodiscard]] const std::vector<double>& time() const { return time_; }
  [[nodiscard]] const Channels& channels() const { return channels_; }
  /// Between samples, by a cubic.
  [[nodiscard]] double at(std::size_t channel, double time) const;

  /// Least squares, on the samples' own times. With `has_offset`, decaying terms take up the
  /// currents' offset and a CCVT's subsidence. A window of two cycles or more is tapered, which
  /// keeps out ringing and gives little weight to a transient at its start.
  [[nodiscard]] PhasorFit fit(double from, double to, double frequency, bool has_offset) const;
  /// Returns whether that phase's current had saturated between these times, and is now mended.
  bool correct_current(std::size_t phase, double from, double to, double frequency);

 private:
  std::vector<double> time_;
  Channels channels_;
  std::array<double, 6> skews_{};
};

}  // namespace bewley
