#include "solver/transient/run.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/transient/control_stage.hpp"
#include "solver/transient/step.hpp"

namespace bewley {
namespace {

std::vector<Tone> tones_of(const SteadyState& steady, SlotRange slots) {
  std::vector<Tone> tones;
  for (const Tone& tone : steady.tones) {
    const auto phasors = std::span(tone.phasors).subspan(slots.first, slots.count);
    tones.push_back({tone.angular_frequency, {phasors.begin(), phasors.end()}});
  }
  return tones;
}

std::vector<PartIndex> find_unsteady_parts(const Companion& companion, const SteadyState& steady) {
  std::vector<PartIndex> parts;
  for (std::size_t k = 0; k < companion.layout.drives.count; ++k) {
    double peak = 0;
    for (const Tone& tone : steady.tones)
      peak += std::abs(tone.phasors[companion.layout.drives[k]]);
    const Nonlinear& branch = companion.circuit->nonlinears[k];
    if (branch.control) continue;
    peak += std::abs(branch.remanence);
    if (peak > 0 && (branch.curve.segment_at(peak) > 0 || peak >= branch.flashover_voltage))
      parts.push_back(branch.part);
  }
  return parts;
}

}  // namespace

Run::Run(const Companion& companion, const Duration& duration, Observer& observer,
         ModelCache& cache)
    : companion_(&companion),
      observer_(&observer),
      cache_(&cache),
      last_step_(duration.last_step),
      steady_(companion, cache.phasor_model(companion, companion.circuit->initially_closed())),
      schedule_(companion, steady_, last_step_),
      unsteady_parts_(find_unsteady_parts(companion, steady_)),
      has_controls_(!companion.circuit->controls.is_empty()),
      is_steady_(companion.mode == SteppingMode::bewley && !has_controls_ &&
                 companion.circuit->initial.is_empty() && unsteady_parts_.empty()),
      state_(companion, steady_, is_steady_ && !duration.from_zero ? schedule_.next_step() : 0),
      flags_(companion.circuit->controls.flags.size()) {
  std::vector<Tone> tones = tones_of(steady_, companion.layout.probes);
  for (const TheveninPorts& ports : companion.circuit->controls.thevenin_ports)
    state_.compensation.describe(ports, model(), state_.slots, state_.controls);
  if (has_controls_) tones.push_back(start_controls(steady_, state_));
  // ATP moves a pseudo-nonlinear branch to its next segment at time zero too.
  if (companion.mode == SteppingMode::atp)
    static_cast<void>(state_.compensation.follow(state_.slots));
  observer.start(tones, state_.step);
  update_bounds();
}

void Run::update_bounds() {
  if (has_controls_) return;
  const Layout& layout = companion_->layout;
  const SlotRange watched = layout.watched();
  bounds_.clear();
  state_.switches.add_bounds(state_.slots, bounds_);
  for (std::size_t branch = 0; branch < layout.drives.count; ++branch)
    bounds_.push_back(state_.compensation.linear_range(branch));
  crossing_is_next_ = false;
  for (std::size_t k = 0; k < watched.count; ++k) {
    const double value = state_.slots[watched[k]];
    crossing_is_next_ = crossing_is_next_ || (std::isfinite(value) && !bounds_[k].hold(value));
  }
  for (std::size_t k = 0; k < layout.compensation_currents.count;
       ++k)  // A regular step takes them as zero.
    crossing_is_next_ = crossing_is_next_ || state_.slots[layout.compensation_currents[k]] != 0;
}

const CompiledModel& Run::model() {
  if (!model_) model_ = cache_->model(*companion_, state_.switches.closed());
  return *model_;
}

std::size_t Run::regular_steps() const {
  if (finished() || has_controls_ || crossing_is_next_ || !disturbed_.empty()) return 0;
  return schedule_.next_step() - state_.step;
}

bool Run::has_bounds() const { return !std::ranges::all_of(bounds_, &Bounds::are_infinite); }

std::size_t Run::steps_within_bounds(const Samples& probes) const {
  const Samples watched = probes.from(companion_->layout.probes.count);
  std::size_t steps = probes.steps;
  for (std::size_t quantity = 0; quantity < bounds_.size(); ++quantity) {
    const Bounds bounds = bounds_[quantity];
    if (bounds.are_infinite()) continue;
    for (std::size_t k = 0; k < steps; ++k) {
      const double value = watched.at(quantity, k);
      if (value <= bounds.lower || value >= bounds.upper) steps = k;
    }
  }
  return steps;
}

void Run::accept_outputs(const Samples& outputs) {
  std::vector<DelayBuffer>& buffers = state_.buffers;
  for (std::size_t end = 0; end < buffers.size(); ++end) buffers[end].push(outputs.from(end));
  observer_->take(outputs.from(buffers.size()));
  state_.step += outputs.steps;
}

void Run::accept_launched(const Samples& probes) {
  for_each_buffer(state_.buffers, probes.steps,
                  [&probes](DelayBuffer& buffer) { buffer.commit(probes.steps); });
  observer_->take(probes);
  state_.step += probes.steps;
}

void Run::take_irregular_steps() {
  while (!finished() && regular_steps() == 0) take_step();
}

void Run::take_step() {
  if (has_controls_) advance_controls(state_);
  if (companion_->mode == SteppingMode::atp) {
    step_as_atp();
  } else {
    step_with_damping();
  }
  if (has_controls_) run_controls(next_, state_);
  std::swap(state_.slots, next_);
  accept_outputs({state_.slots.data() + companion_->layout.outputs().first});
  // When an iron core leaves saturation or an arc goes out, the slope of a current jumps. Without
  // damping, the voltage would oscillate from step to step.
  for (const std::size_t branch : state_.compensation.follow(state_.slots))
    disturb(companion_->circuit->nonlinears[branch].port);
  if (has_controls_) {
    note_flags();
    follow_commands();
  }
  update_bounds();
}

void Run::solve_step() {
  if (is_steady_) {
    next_.resize(state_.slots.size());
    steady_.fill(state_.time_at(1), next_);
  } else {
    trapezoidal_step(model(), state_, next_);
  }
  // One damped step leaves a little of a stiff transient, so the next step is damped too.
  if (!disturbed_.empty()) next_ = damp(0);
}

// Without this, an inductor whose switch has opened would find its freewheeling diode a step late.
void Run::commutate() {
  constexpr int most_trials = 8;  // A valve at the edge of conduction may never settle.
  const bool is_due = is_commutating_ || companion_->mode == SteppingMode::bewley;
  for (int k = 0; is_due && k < most_trials && state_.controls.has(control::Stage::commutation);
       ++k) {
    run_commutation(next_, state_);
    if (!follow_commands()) break;
    solve_step();
  }
  is_commutating_ = false;
}

bool Run::follow_commands() {
  bool has_moved = false;
  for (const Controls::Command& command : companion_->circuit->controls.commands) {
    const bool closes = state_.controls[command.signal] > 0;
    if (closes == state_.switches.closed()[command.contact]) continue;
    if (command.opening && state_.controls[command.signal] == 0) continue;
    has_moved = apply({state_.step, 0, command.contact,
                       closes ? Operation::Action::close
                              : command.opening.value_or(Operation::Action::open)}) ||
                has_moved;
    is_commutating_ = is_commutating_ || command.starts_commutation;
  }
  return has_moved;
}

void Run::note_flags() {
  const std::vector<Controls::Flag>& flags = companion_->circuit->controls.flags;
  for (std::size_t k = 0; k < flags.size(); ++k) {
    const bool is_set = state_.controls[flags[k].signal] > 0;
    if (is_set == flags_[k]) continue;
    flags_[k] = is_set;
    events_.push_back(
        {state_.time_at(0), is_set ? Event::Kind::picked_up : Event::Kind::dropped_off, k});
  }
}

// Switches move only between steps, and nothing is damped.
void Run::step_as_atp() {
  const auto apply_timed = [this](double until) {
    for (const ScheduledAction* action = schedule_.next_in(state_.step);
         action != nullptr && action->fraction <= until; action = schedule_.next_in(state_.step)) {
      apply(schedule_.take());
    }
  };
  apply_timed(0);
  solve_step();
  commutate();
  apply_timed(1);
  while (const auto crossing = state_.switches.first_crossing(state_.slots, next_)) {
    apply(follow_crossing(*crossing, 1));
    if (crossing->action == Operation::Action::open) clear_recorded_current(crossing->index);
  }
}

// At the step in which a switch opens, ATP records no current in it, while the rest of the network
// keeps the solution with the switch closed. ATP does not count the gap of an arrester as a switch.
void Run::clear_recorded_current(std::size_t contact) {
  const Circuit& circuit = *companion_->circuit;
  const PartIndex part = circuit.switches[contact].part;
  if (std::ranges::count(circuit.nonlinears, part, &Nonlinear::part) > 0) return;
  for (std::size_t k = 0; k < circuit.probes.size(); ++k) {
    const auto* const probe = std::get_if<CurrentProbe>(&circuit.probes[k]);
    if (probe != nullptr && probe->parts == std::vector{part})
      next_[companion_->layout.probes[k]] = 0;
  }
}

// Takes the step as if nothing happened in it, and then handles its events.
void Run::step_with_damping() {
  const SlotRange memories = companion_->layout.end_memories;
  earlier_memories_.assign(state_.slots.data() + memories.first,
                           state_.slots.data() + memories.end());
  // Damping would take up the impulse of an interrupted inductor before a diode could see it.
  if (is_commutating_) {
    trapezoidal_step(model(), state_, next_);
    run_commutation(next_, state_);
    follow_commands();
  }
  solve_step();
  commutate();
  disturbed_.clear();
  if (schedule_.next_in(state_.step) != nullptr ||
      state_.switches.first_crossing(state_.slots, next_))
    handle_events();
}

// For each event, goes back to its time and takes the rest of the step again, damped, in the new
// circuit.
//
// A jump J at `fraction` enters the lines as (1 - fraction) J / 2 at this step's start and as
// (1 - fraction / 2) J at its end. The front is then centred on its true time. It also has no
// content at half the step rate, where the trapezoidal rule would oscillate without end.
void Run::handle_events() {
  const Layout& layout = companion_->layout;
  std::vector<double> withheld(layout.launches.count);
  double fraction = 0;
  while (auto action = take_action(fraction, 1)) {
    if (action->fraction > fraction) {
      interpolate(state_.slots, next_, (action->fraction - fraction) / (1 - fraction));
      fraction = action->fraction;
    }
    bool changed = false;
    for (; action; action = take_action(fraction, fraction + same_time))
      changed = apply(*action) || changed;
    if (!changed) continue;
    Slots jumps = std::exchange(next_, damp(fraction));
    for (Slot slot = 0; slot < jumps.size(); ++slot) jumps[slot] = next_[slot] - jumps[slot];
    for (std::size_t end = 0; end < withheld.size(); ++end) {
      state_.buffers[end].correct_newest(jumps[layout.launches[end]] * (1 - fraction) / 2);
      withheld[end] += jumps[layout.launches[end]] * fraction / 2;
    }
    observer_->jump(fraction, std::span(jumps).subspan(layout.probes.first, layout.probes.count));
  }
  for (std::size_t end = 0; end < withheld.size(); ++end)
    next_[layout.launches[end]] -= withheld[end];
}

Slots Run::damp(double fraction) {
  const Slots damped = damped_step(model(), state_, fraction, next_, earlier_memories_);
  Slots result = next_;
  const std::vector<std::size_t>& blocks = model().structure->blocks;
  std::vector<bool> is_disturbed(blocks.size());
  for (const Node node : disturbed_) is_disturbed[blocks[node]] = true;
  for (Slot slot = 0; slot < blocks.size(); ++slot) {
    if (is_disturbed[blocks[slot]]) result[slot] = damped[slot];
  }
  const SlotRange pulses = companion_->layout.pulses;
  std::copy_n(damped.data() + pulses.first, pulses.count, result.data() + pulses.first);
  model().apply(&Equations::measurement, result);
  return result;
}

std::optional<ScheduledAction> Run::take_action(double fraction, double until) {
  const ScheduledAction* const timed = schedule_.next_in(state_.step);
  if (const auto crossing = state_.switches.first_crossing(state_.slots, next_)) {
    const double when = std::lerp(fraction, 1, crossing->share);
    if (when <= until && (timed == nullptr || when < timed->fraction))
      return follow_crossing(*crossing, when);
  }
  if (timed == nullptr || timed->fraction > until) return std::nullopt;
  return schedule_.take();
}

// A gap that flashes over conducts for at least one step, and then waits for a current zero.
ScheduledAction Run::follow_crossing(const Crossing& crossing, double fraction) {
  if (crossing.action == Operation::Action::close) {
    const double steps = companion_->circuit->switches[crossing.index].arc_time / companion_->step;
    const double whole = std::clamp(std::ceil(steps - same_time), 1.0, 1e15);
    schedule_.add({state_.step + static_cast<std::size_t>(whole), fraction, crossing.index,
                   Operation::Action::open_at_current_zero});
  }
  return {state_.step, fraction, crossing.index, crossing.action};
}

bool Run::apply(const ScheduledAction& action) {
  const Circuit& circuit = *companion_->circuit;
  if (const auto* const operation = std::get_if<Operation::Action>(&action.what)) {
    if (!state_.switches.operate(action.index, *operation)) return false;
    model_.reset();
    const bool closes = *operation == Operation::Action::close;
    if (!circuit.switches[action.index].is_internal) {
      events_.push_back({state_.time_at(action.fraction),
                         closes ? Event::Kind::closed : Event::Kind::opened, action.index});
    }
    disturb(circuit.switches[action.index].port);
    return true;
  }
  const std::size_t source = companion_->pulses[action.index];
  state_.pulse_starts[action.index].reset();
  if (const auto* const start = std::get_if<ScheduledAction::PulseStart>(&action.what)) {
    state_.pulse_starts[action.index] = start->origin;
    if (!std::get<Pulse>(circuit.sources[source].waveform).factor)
      events_.push_back({start->origin, Event::Kind::started, source});
  }
  disturb(circuit.sources[source].port);
  return true;
}

void Run::disturb(const Port& port) {
  if (companion_->mode == SteppingMode::atp) return;
  is_steady_ = false;
  if (!port.empty()) disturbed_.push_back(port.front().index);
}

}  // namespace bewley
