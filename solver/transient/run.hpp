// One case on its way through time. A run owns its State, handles the events, and takes the
// CompiledModel of each position of the switches from a cache.
//
// A regular step has no event in it, no nonlinear branch beyond its knee, and no controls after it.
// The run takes all other steps itself. The regular steps between them are left to run_alone() or
// run_together(), which take them in vector lanes.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "solver/model/model_cache.hpp"
#include "solver/transient/schedule.hpp"
#include "solver/transient/state.hpp"

namespace bewley {

struct Duration {
  std::size_t last_step = 0;
  /// Steps from time zero, instead of taking the steady state as known until the first event.
  bool from_zero = false;
};

class Run {
 public:
  /// Solves the steady state and starts the observer. The references must outlive the run.
  Run(const Companion& companion, const Duration& duration, Observer& observer, ModelCache& cache);
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;
  ~Run() = default;

  [[nodiscard]] bool finished() const { return state_.step >= last_step_; }
  [[nodiscard]] const std::vector<Event>& events() const { return events_; }
  /// The parts whose first event lies beyond the last step.
  [[nodiscard]] const std::vector<PartIndex>& idle_parts() const { return schedule_.idle_parts(); }
  /// The nonlinear parts that pass their knees in the steady state, which then does not last.
  [[nodiscard]] const std::vector<PartIndex>& unsteady_parts() const { return unsteady_parts_; }
  [[nodiscard]] const control::Interpreter& controls() const { return state_.controls; }

  /// Steps until the run is finished or a regular step is next.
  void take_irregular_steps();

  /// How many regular steps lie ahead, unless a watched quantity leaves its bounds.
  [[nodiscard]] std::size_t regular_steps() const;
  /// The model for the present switch positions. Compiling it may refuse the circuit.
  [[nodiscard]] const CompiledModel& model();
  [[nodiscard]] State& state() { return state_; }
  [[nodiscard]] bool has_bounds() const;
  /// How many of these steps come before a watched quantity leaves its bounds. In the table, the
  /// watched quantities follow the probes.
  [[nodiscard]] std::size_t steps_within_bounds(const Samples& probes) const;
  void expect_crossing() { crossing_is_next_ = true; }
  void accept_outputs(const Samples& outputs);
  /// The same, when the launched waves are already written into the buffers.
  void accept_launched(const Samples& probes);

 private:
  void update_bounds();
  void take_step();
  /// Solves the step with the switches as they are, damped if a change has just disturbed it.
  void solve_step();
  /// Solves the step again until the valves agree with its solution.
  void commutate();
  /// Moves the switches as the controls command. Returns whether any moved.
  bool follow_commands();
  void note_flags();
  void step_with_damping();
  void step_as_atp();
  void clear_recorded_current(std::size_t contact);
  void handle_events();
  /// Damps the blocks that an event has reached, from `fraction` of this step on.
  [[nodiscard]] Slots damp(double fraction);
  /// The first timed action or crossing in the rest of this step, if it comes by `until`.
  [[nodiscard]] std::optional<ScheduledAction> take_action(double fraction, double until);
  [[nodiscard]] ScheduledAction follow_crossing(const Crossing& crossing, double fraction);
  /// Returns whether the circuit changed.
  bool apply(const ScheduledAction& action);
  void disturb(const Port& port);

  const Companion* companion_;
  Observer* observer_;
  ModelCache* cache_;
  std::size_t last_step_;
  SteadyState steady_;
  Schedule schedule_;
  std::vector<PartIndex> unsteady_parts_;
  bool has_controls_;
  bool is_commutating_ = false;
  bool is_steady_;  ///< The steady state still holds.
  State state_;
  std::shared_ptr<const CompiledModel> model_;

  Slots next_;
  std::vector<double> earlier_memories_;  ///< The line ends' memories at the start of this step.
  std::vector<Event> events_;
  std::vector<bool> flags_;     ///< The states of the controls' flags.
  std::vector<Bounds> bounds_;  ///< Per watched quantity.
  bool crossing_is_next_ = false;
  std::vector<Node> disturbed_;  ///< The next step must damp the blocks of these nodes.
};

}  // namespace bewley
