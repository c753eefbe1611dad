// The events of a run whose times are known beforehand, placed among its steps.
#pragma once

#include <cstddef>
#include <variant>
#include <vector>

#include "solver/nodal/steady_state.hpp"

namespace bewley {

/// Times closer than this, in steps, are the same: 10 ms / 1 us is not exactly 10000.
inline constexpr double same_time = 1e-6;

struct ScheduledAction {
  struct PulseStart {
    double origin = 0;  ///< The time zero of its shape.
  };
  struct PulseStop {};

  std::size_t step = 0;
  double fraction = 0;    ///< Of the way to the next step.
  std::size_t index = 0;  ///< Of the switch, or of the pulse.
  std::variant<Operation::Action, PulseStart, PulseStop> what;
};

struct Event {
  enum class Kind { closed, opened, started, picked_up, dropped_off };
  double time = 0;
  Kind kind = Kind::closed;
  std::size_t index = 0;  ///< Of the switch, of the source that started, or of the controls' flag.

  [[nodiscard]] bool is_of_switch() const { return kind <= Kind::opened; }
  [[nodiscard]] bool is_of_flag() const { return kind >= Kind::picked_up; }
};

struct TimedAction {
  double time = 0;
  ScheduledAction event;  ///< Not yet placed among the steps.
  PartIndex part = 0;
};

/// The actions of one switch or one pulse are consecutive in the result.
[[nodiscard]] std::vector<TimedAction> timed_actions(const Companion& companion,
                                                     const SteadyState& steady);

class Schedule {
 public:
  Schedule(const Companion& companion, const SteadyState& steady, std::size_t last_step);

  /// The step in which the next event falls; the last step if there is none.
  [[nodiscard]] std::size_t next_step() const {
    return actions_.empty() ? last_step_ : actions_.back().step;
  }
  /// The next event, if it falls in this step.
  [[nodiscard]] const ScheduledAction* next_in(std::size_t step) const {
    return !actions_.empty() && actions_.back().step == step ? &actions_.back() : nullptr;
  }
  ScheduledAction take();
  void add(const ScheduledAction& event);
  /// The parts whose first event lies beyond the last step.
  [[nodiscard]] const std::vector<PartIndex>& idle_parts() const { return idle_parts_; }

 private:
  std::size_t last_step_ = 0;
  std::vector<ScheduledAction> actions_;  ///< The next one is last.
  std::vector<PartIndex> idle_parts_;
};

}  // namespace bewley
