// What one terminal's record shows at power frequency: whether there is a fault, when, and of what
// kind.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "locators/phasors/oscillogram.hpp"
#include "records/line_data.hpp"

namespace bewley {

/// Hz. A grid stays this near to its nominal frequency.
inline constexpr double grid_frequency_drift = 2;
/// V, peak. Primary voltages are above this value, and secondary voltages are below it.
inline constexpr double least_primary_voltage = 250;

class FaultAnalysis {
 public:
  /// `suspect` means that the record looks faulted but shows no inception.
  enum class Verdict { unknown, healthy, suspect, faulted };

  FaultAnalysis(Terminal& terminal, const LineData& line);

  Verdict verdict = Verdict::unknown;
  std::string reason;           ///< Explains any verdict other than `faulted`.
  std::string unusable_reason;  ///< Why the phasors give no impedance; empty if they give one.
  double frequency = 0;
  std::optional<double> inception;
  std::optional<double> clearing;
  double steady_duration = 0;  ///< s after inception, until the fault evolves or is cleared.
  bool was_dead = false;
  bool is_clipped = false;
  FaultKind kind;

  /// Whether there are voltages and currents from before and after a disturbance, fault or not.
  [[nodiscard]] bool has_phasors() const;
  /// The first entry is from a window that ends `duration` after the inception. The others are from
  /// single cycles within that window, and show how steady the answer is.
  [[nodiscard]] std::vector<FaultPhasors> phasors(double duration) const;
  /// -dV / dI. For a forward fault this is the source impedance behind the recorder. For a reverse
  /// fault it is minus the impedance in front.
  [[nodiscard]] Complex source_impedance() const;
  /// True unless source_impedance() is minus an inductive impedance. A capacitive source counts as
  /// forward, since a series capacitor may be behind the recorder.
  [[nodiscard]] bool looks_forward() const;
  void reverse_currents();
  /// -1 for each phase whose current transformer is reversed, and otherwise 1.
  [[nodiscard]] const std::array<double, 3>& current_signs() const { return current_signs_; }

 private:
  void take_phasors(Terminal& terminal, const LineData& line);
  void analyse_waveforms(Terminal& terminal, const LineData& line);
  void examine_disturbances(Terminal& terminal, const LineData& line);
  [[nodiscard]] bool may_have_begun_earlier(const LineData& line);
  void check_channels(Terminal& terminal, const LineData& line);
  void correct_polarity(Terminal& terminal);
  void analyse_disturbance(Terminal& terminal, const LineData& line);
  void classify(const PointState& now);
  void decide_verdict(const PhasorFit& after, double leakage, const LineData& line);
  [[nodiscard]] bool was_open(const PointState& now) const;
  void judge_steady_state(const PhasorFit& fit, const std::string& if_healthy,
                          const LineData& line);
  [[nodiscard]] PhasorFit fit(double from, double to, bool has_offset) const;

  std::optional<Oscillogram> signals_;
  std::optional<PointState> given_;  ///< During the fault, if the record holds phasors.
  bool has_voltages_ = false;
  bool has_currents_ = false;
  PhasorFit before_;
  std::array<double, 3> current_signs_{1, 1, 1};
};

}  // namespace bewley
