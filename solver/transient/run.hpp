// One case on its way through time: its state, its events and the waves on its lines.
//
// A run takes the steps that hold an event, or a nonlinear branch beyond its knee, by itself. The
// plain steps between them are left to run_alone() or run_together(), which take them in vector
// lanes.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "solver/strides/stride_plan.hpp"
#include "solver/transient/compensation.hpp"
#include "solver/transient/delay_buffer.hpp"
#include "solver/transient/observer.hpp"
#include "solver/transient/schedule.hpp"
#include "solver/transient/switchboard.hpp"

namespace bewley {

struct Stepping {
  double step = 0;
  std::size_t last_step = 0;
  /// Steps from time zero, instead of taking the steady state as known until the first event.
  bool from_zero = false;
  Rules rules = Rules::bewley;
};

class Run {
 public:
  /// Solves the steady state and starts the observer. Circuit and observer must outlive the run.
  Run(const Circuit& circuit, const Stepping& stepping, Observer& observer);
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;
  ~Run() = default;

  [[nodiscard]] bool finished() const { return now_ >= last_step_; }
  [[nodiscard]] const std::vector<Happening>& happenings() const { return happenings_; }
  /// The parts whose first event lies beyond the last step.
  [[nodiscard]] const std::vector<PartIndex>& idle_parts() const { return schedule_.idle_parts(); }
  /// The nonlinear parts that the steady state takes beyond their knees, so that it does not last.
  [[nodiscard]] const std::vector<PartIndex>& unsteady_parts() const { return unsteady_parts_; }

  /// Steps until the run is finished or a plain step is next.
  void take_eventful_steps();

  /// How many plain steps lie ahead, unless a watched quantity leaves its bounds.
  [[nodiscard]] std::size_t plain_steps() const;
  /// How many steps' inputs are known ahead: no more than the shortest delay.
  [[nodiscard]] std::size_t known_steps() const { return known_steps_; }
  [[nodiscard]] const Layout& layout() const { return companion_.layout; }
  /// Of the switches as they stand. Making them may refuse the circuit.
  [[nodiscard]] const Equations& equations();
  [[nodiscard]] const Tape& tape();
  /// Nothing if its plain steps are for the tape.
  [[nodiscard]] const StridePlan* stride_plan();
  [[nodiscard]] std::vector<double>& state() { return state_; }
  [[nodiscard]] std::span<DelayBuffer> buffers() { return buffers_; }
  void write_inputs(const SignalTable<double>& inputs) const;
  void write_pulses(const SignalTable<double>& pulses) const;
  /// Gives the state the inputs of `age` steps ago, for less than a stride.
  void recall_inputs(std::size_t age);
  [[nodiscard]] bool is_watchful() const;
  /// How many of these steps are plain, that is, come before a watched quantity leaves its bounds.
  /// Those follow the probes in the table.
  [[nodiscard]] std::size_t steps_within_bounds(const Samples& probes) const;
  void expect_crossing() { crossing_is_next_ = true; }
  void accept_outputs(const Samples& outputs);
  /// The same when the launches have been written into the buffers.
  void accept_launched(const Samples& probes);

 private:
  using State = std::vector<double>;

  void fill_buffers(const SteadyState& steady);
  void find_unsteady_parts();
  void update_bounds();
  void step_with_damping();
  void step_as_atp();
  void clear_recorded_current(std::size_t contact);
  /// From `state_` into `next_`.
  void trapezoidal_step();
  void take_up_events();
  [[nodiscard]] State damped_step(State from, double fraction, const State& undamped);
  void set_inputs(State& state, double fraction) const;
  [[nodiscard]] double pulse_at(std::size_t pulse, double steps_ahead) const;
  /// The first timed event or crossing in what is left of this step, if it comes by `until`.
  [[nodiscard]] std::optional<Event> take_event(double fraction, double until);
  [[nodiscard]] Event follow_crossing(const Crossing& crossing, double fraction);
  bool apply(const Event& event);
  void disturb(const Port& port);
  [[nodiscard]] double time_at(double steps_ahead) const;

  Companion companion_;
  Observer* observer_;
  std::size_t last_step_;
  std::size_t now_ = 0;
  std::size_t known_steps_ = chunk_steps;

  Switchboard switches_;
  Compensation compensation_;
  std::optional<SteadyState> steady_;  ///< As long as it holds.
  std::optional<Equations> equations_;
  std::optional<Tape> tape_;
  std::optional<std::optional<StridePlan>> stride_plan_;
  State state_;
  State next_;
  std::vector<double> earlier_memories_;  ///< Those of the line ends at the start of this step.
  LaneArray waves_;                       ///< The buffers lie in it.
  std::vector<DelayBuffer> buffers_;

  Schedule schedule_;
  std::vector<Happening> happenings_;
  std::vector<PartIndex> unsteady_parts_;
  std::vector<std::optional<double>> pulse_starts_;
  std::vector<Bounds> bounds_;  ///< Per watched quantity.
  bool crossing_is_next_ = false;
  std::vector<std::size_t> blocks_;
  std::vector<std::size_t> disturbed_;  ///< The blocks that the next step must damp.
};

}  // namespace bewley
