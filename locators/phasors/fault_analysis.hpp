// What one end's record shows at power frequency in one state: whether there is a fault, of what
// kind and in which direction, and the phasors for locating it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "locators/timeline/timeline.hpp"

namespace bewley {

/// The phasors of one window.
struct WindowPhasors : FaultPhasors {
  /// What was added to the currents `during` the fault. With it, the line's impedance times these
  /// currents is the voltage drop even during a DC offset or a swing, as behind a mimic filter.
  ThreePhase mimic;
  /// What must be added to those currents for a capacitor's impedance to give its voltage. It is
  /// measured only on a line with a series capacitor.
  ThreePhase swing;
  /// A share of the change in current: the error from distortion that the voltages do not have.
  double distortion = 0;
  /// A: currents that have cancelled each other at tees on the way here. Their errors remain.
  double tapped_load = 0;
  double tapped_change = 0;

  /// Multiplies the voltages or the currents.
  void scale(ThreePhase PointState::*part, Complex factor);
};

class FaultAnalysis {
 public:
  using Verdict = LineState::Condition;

  /// For a record of waveforms. The timeline must outlive this object, and its signals are
  /// corrected for saturation and clipping within the state.
  FaultAnalysis(Terminal& terminal, Timeline& timeline, LineState state, const LineData& line);
  /// For a table of phasors, or a record whose timeline has no states.
  FaultAnalysis(Terminal& terminal, const Timeline& timeline, const LineData& line);

  Verdict verdict = Verdict::unknown;
  std::string reason;           ///< Explains any verdict other than `faulted`.
  std::string unusable_reason;  ///< Why the phasors give no impedance; empty if they give one.
  double frequency = 0;
  std::optional<double> inception;
  double duration = 0;  ///< s after the inception, until the fault changes or is cleared.
  bool was_dead = false;
  /// The currents change as much as a source behind this end would let them.
  bool has_infeed = true;
  bool is_clipped = false;  ///< Too much of the state is clipped to be restored.
  FaultKind kind;

  [[nodiscard]] bool gives_impedance() const {
    return verdict == Verdict::faulted && unusable_reason.empty();
  }
  /// Whether there are voltages and currents from before and after a disturbance, fault or not.
  [[nodiscard]] bool has_phasors() const { return unusable_reason.empty() && duration > 0; }
  [[nodiscard]] bool follows_steady_state() const { return state_.follows_steady_state; }
  /// The first entry is from the state's whole window. The others are from parts of that window,
  /// and show how steady the answer is.
  [[nodiscard]] const std::vector<WindowPhasors>& phasors() const { return windows_; }
  /// -dV / dI. For a forward fault this is the source impedance behind the recorder. For a reverse
  /// fault it is minus the impedance in front.
  [[nodiscard]] Complex source_impedance() const;
  /// Nothing if the signals show no clear direction.
  [[nodiscard]] std::optional<bool> looks_forward() const;
  /// Whether that impedance is inductive, in either direction of the currents.
  [[nodiscard]] bool is_inductive() const;
  /// Whether the changes in voltage and current fit no passive impedance that is the same in the
  /// positive and negative sequences. An inverter behind the recorder has that effect.
  [[nodiscard]] bool has_controlled_source() const;
  /// Whether a current transformer saturates, or seems to.
  [[nodiscard]] bool is_distorted() const;
  /// Takes the phasors from this window, in place of the state's own.
  void measure(const Oscillogram& signals, double from, double to, const LineData& line);
  void reverse_currents();
  /// -1 if the currents were reversed, and otherwise 1.
  [[nodiscard]] double current_sign() const { return current_sign_; }

 private:
  void take_table(Terminal& terminal, const LineData& line);
  void add_window(const Oscillogram& signals, const Oscillogram* charges, double from, double to,
                  const LineData& line);
  void check_channels(Terminal& terminal, const LineData& line);
  void measure_first_energy(const Oscillogram& signals);

  LineState state_;
  std::vector<WindowPhasors> windows_;
  /// The correlation of the changes in voltage and current, in the first quarter of a cycle.
  double first_energy_ = 0;
  double current_sign_ = 1;
  bool is_saturated_ = false;
};

}  // namespace bewley
