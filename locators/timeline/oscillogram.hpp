// A terminal's three-phase signals at a rate that suits power frequency, and their phasors.
#pragma once

#include <array>
#include <vector>

#include "locators/terminal/terminal.hpp"
#include "records/three_phase.hpp"

namespace bewley {

struct PhasorFit {
  PointState state;  ///< Referred to the record's time 0.
  /// A/s: the phasor of di/dt, less j omega times the current's. It is zero in a steady state.
  ThreePhase current_drift;
  double voltage_fit_error = 0;  ///< RMS of the samples minus the fit, in the worst phase.
  double current_fit_error = 0;
};

class Oscillogram {
 public:
  /// Voltages, then currents. A channel that the record lacks is empty.
  using Channels = std::array<std::vector<double>, 6>;
  static constexpr std::size_t voltages = 0;  ///< The first channel of each measurand.
  static constexpr std::size_t currents = 3;

  /// Takes the record's first stretch that has at least eight samples to a cycle of `frequency`.
  /// Four are enough if a relay has filtered them.
  Oscillogram(Terminal& terminal, bool has_voltages, bool has_currents, double frequency);

  [[nodiscard]] const std::vector<double>& time() const { return time_; }
  [[nodiscard]] const Channels& channels() const { return channels_; }
  [[nodiscard]] bool has(std::size_t channel) const { return !channels_.at(channel).empty(); }
  /// The first sample at or after `time`.
  [[nodiscard]] std::size_t index_at(double time) const;

  /// A tapered least-squares fit at the actual sample times. With `has_offset`, decaying terms
  /// absorb the DC offset and a CCVT's subsidence transient, as far as the window's length allows.
  [[nodiscard]] PhasorFit fit(double from, double to, double frequency, bool has_offset) const;
  /// The same signals with each current replaced by its integral, times the angular frequency.
  [[nodiscard]] Oscillogram with_charges(double frequency) const;
  /// The samples of one channel between two times, less the sinusoid of the phasors `steady`.
  [[nodiscard]] std::vector<double> change(std::size_t channel, const PointState& steady,
                                           double from, double to, double frequency) const;

  /// Corrects CT saturation in one phase between these times. Returns whether there was any.
  bool correct_current(std::size_t phase, double from, double to, double frequency);
  [[nodiscard]] bool was_corrected(double from, double to) const;
  /// Replaces the clipped samples between these times. Returns false if too few others are left.
  bool restore_clipped(double from, double to, double frequency);

 private:
  std::vector<double> time_;
  Channels channels_;
  std::array<std::vector<double>, 6> clipped_;  ///< Above 0 at a clipped sample. Empty if none is.
  std::array<double, 6> skews_{};
  std::vector<std::array<double, 2>> corrected_;  ///< The times in which saturation was corrected.
};

/// Returns `expected`, unless 50 Hz or 60 Hz fits the record's start clearly better.
[[nodiscard]] double find_nominal_frequency(const Oscillogram& signals, double expected);
/// The actual frequency, from the cycles before `end`; `nominal` if they show no clear drift.
[[nodiscard]] double measure_frequency(const Oscillogram& signals, double end, double nominal);

}  // namespace bewley
