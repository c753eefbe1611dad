// Cuts one end's record into states: the healthy line, each fault and each change of it, and the
// times in which poles of the breaker are open.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "locators/timeline/oscillogram.hpp"
#include "records/line_data.hpp"

namespace bewley {

class ChangeFinder;

struct LineState {
  /// `suspect` means that the state looks faulted, but the record does not show it begin.
  enum class Condition { unknown, healthy, suspect, faulted, open };

  double start = 0;  ///< s, in the record's own time.
  double end = 0;
  Condition condition = Condition::unknown;
  std::string reason;  ///< Explains any condition other than `faulted`.
  PhasorFit before;    ///< The last healthy state. It is zero if the line `was_dead`.
  PhasorFit during;
  bool was_dead = false;              ///< The line was dead, or a pole was open.
  bool follows_steady_state = false;  ///< No other disturbance lies between `before` and it.
  FaultKind kind;
  std::array<bool, 3> has_no_current{};

  [[nodiscard]] PointState change() const { return during.state - before.state; }
};

class Timeline {
 public:
  Timeline(Terminal& terminal, const LineData& line);

  /// Empty if the record has no signals at power frequency, or holds only phasors.
  [[nodiscard]] const std::vector<LineState>& states() const { return states_; }
  /// Why there are no states.
  [[nodiscard]] const std::string& obstacle() const { return obstacle_; }
  /// Why the phasors give no impedance; empty if they give one.
  [[nodiscard]] const std::string& unusable_reason() const { return unusable_reason_; }
  [[nodiscard]] double frequency() const { return frequency_; }
  /// That of the terminal when the timeline was made.
  [[nodiscard]] int revision() const { return revision_; }
  /// Call this only if there are states.
  [[nodiscard]] Oscillogram& signals() { return signals_.value(); }
  [[nodiscard]] const Oscillogram& signals() const { return signals_.value(); }

  /// The part of a state between two times, judged by itself.
  [[nodiscard]] LineState part(double start, double end) const;
  /// The window for the phasors of a state, which skips its first transient if there is time.
  [[nodiscard]] std::array<double, 2> window(double start, double end) const;
  /// s: for so long after a change, a relay's filter still shows the earlier state.
  [[nodiscard]] double filter_time() const { return filter_cycles_ / frequency_; }
  /// A: the most that the current of an open pole varies.
  [[nodiscard]] double open_current() const { return open_current_; }

 private:
  void cut();
  [[nodiscard]] double end_of_state(const ChangeFinder& finder, const LineState& state) const;
  [[nodiscard]] std::optional<double> filtered_opening(const std::array<bool, 3>& silent,
                                                       double change) const;
  [[nodiscard]] bool is_step(const LineState& state, double time) const;
  [[nodiscard]] std::optional<double> end_of_pulse(const LineState& state) const;
  [[nodiscard]] LineState following(double start) const;
  [[nodiscard]] const LineState& before(const LineState& state) const;
  [[nodiscard]] LineState judged(LineState state, double end) const;
  [[nodiscard]] std::array<bool, 3> without_current(double start, double end) const;
  void judge_disturbance(LineState& state) const;
  void judge_first_state();

  std::optional<Oscillogram> signals_;
  std::vector<LineState> states_;
  std::string obstacle_;
  std::string unusable_reason_;
  int revision_;
  double frequency_ = 0;
  double most_current_unbalance_ = 0;  ///< That of a healthy line, as a share.
  double reactance_ = 0;  ///< ohm, of the line. It is 0 if loads may lie within that reactance.
  double open_current_ = 0;
  /// So soon after a fault begins, a step in the phasors is not a change of the fault.
  double transition_cycles_ = 0;
  double filter_cycles_ = 0;  ///< After a change, the relay's filter takes so long to settle.
};

/// The kind of fault that a change shows, by its currents or else by its voltages.
[[nodiscard]] FaultKind kind_of(const PointState& change);
/// The negative and zero sequences, whatever the phase rotation is.
[[nodiscard]] double unbalance_of(const ThreePhase& phasors);

}  // namespace bewley
