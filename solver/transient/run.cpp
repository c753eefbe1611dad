#include "solver/transient/run.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "solver/lanes/kernel.hpp"

namespace bewley {
namespace {

// Moves `from` the given share of the way to `to`. A negative share extrapolates away from it.
void blend(std::vector<double>& from, const std::vector<double>& to, double share) {
  for (Slot slot = 0; slot < from.size(); ++slot) from[slot] += share * (to[slot] - from[slot]);
}

void clear(std::vector<double>& state, SlotRange slots) {
  std::fill_n(state.data() + slots.first, slots.count, 0.0);
}

std::vector<Tone> tones_of(const SteadyState& steady, SlotRange slots) {
  std::vector<Tone> tones;
  for (const Tone& tone : steady.tones) {
    const auto phasors = std::span(tone.phasors).subspan(slots.first, slots.count);
    tones.push_back({tone.angular_frequency, {phasors.begin(), phasors.end()}});
  }
  return tones;
}

}  // namespace

Run::Run(const Circuit& circuit, const Stepping& stepping, Observer& observer)
    : companion_(circuit, stepping.step, stepping.rules),
      observer_(&observer),
      last_step_(stepping.last_step),
      switches_(companion_),
      compensation_(companion_),
      state_(companion_.layout.size()),
      pulse_starts_(companion_.pulses.size()) {
  const SteadyState& steady = steady_.emplace(companion_, Topology(companion_, switches_.closed()));
  schedule_ = Schedule(companion_, steady, last_step_);
  find_unsteady_parts();
  const bool lasts =
      stepping.rules == Rules::bewley && circuit.initial.is_empty() && unsteady_parts_.empty();
  if (lasts && !stepping.from_zero) now_ = schedule_.next_step();

  const Layout& layout = companion_.layout;
  steady.fill(time_at(0), state_);
  fill_buffers(steady);
  observer.start(tones_of(steady, layout.probes), now_);
  if (!lasts) steady_.reset();
  update_bounds();
}

void Run::fill_buffers(const SteadyState& steady) {
  for (const Delay& delay : companion_.delays) known_steps_ = std::min(known_steps_, delay.whole);
  std::size_t size = 0;
  for (const Delay& delay : companion_.delays)
    size += 2 * DelayBuffer::room_for(delay, known_steps_);
  waves_.resize(size);
  std::span<double> rest = waves_;
  buffers_.reserve(layout().launches.count);
  for (std::size_t end = 0; end < layout().launches.count; ++end) {
    const std::size_t room = DelayBuffer::room_for(companion_.delays[end / 2], known_steps_);
    buffers_.emplace_back(companion_, steady, end, time_at(0), rest.first(room), known_steps_);
    rest = rest.subspan(room);
  }
}

void Run::find_unsteady_parts() {
  const SlotRange drives = companion_.layout.drives;
  for (std::size_t k = 0; k < drives.count && steady_; ++k) {
    double peak = 0;
    for (const Tone& tone : steady_->tones) peak += std::abs(tone.phasors[drives[k]]);
    const Nonlinear& branch = companion_.circuit->nonlinears[k];
    peak += std::abs(branch.remanence);
    if (peak > 0 && (branch.curve.segment_at(peak) > 0 || peak >= branch.flash_drive))
      unsteady_parts_.push_back(branch.part);
  }
}

void Run::update_bounds() {
  const SlotRange watched = companion_.layout.watched();
  bounds_.clear();
  switches_.add_bounds(state_, bounds_);
  while (bounds_.size() < watched.count) {
    const std::size_t branch = watched[bounds_.size()] - companion_.layout.drives.first;
    bounds_.push_back(compensation_.linear_range(branch));
  }
  crossing_is_next_ = false;
  for (std::size_t k = 0; k < watched.count; ++k) {
    const double value = state_[watched[k]];
    crossing_is_next_ = crossing_is_next_ || (std::isfinite(value) && !bounds_[k].hold(value));
  }
  const SlotRange excesses = companion_.layout.excesses;
  for (std::size_t k = 0; k < excesses.count; ++k)  // A plain step takes them as zero.
    crossing_is_next_ = crossing_is_next_ || state_[excesses[k]] != 0;
}

double Run::time_at(double steps_ahead) const {
  return (static_cast<double>(now_) + steps_ahead) * companion_.step;
}

const Equations& Run::equations() {
  if (!equations_) equations_.emplace(companion_, Topology(companion_, switches_.closed()));
  return *equations_;
}

const Tape& Run::tape() {
  if (!tape_) tape_ = schedule(equations().stages(), layout());
  return *tape_;
}

const StridePlan* Run::stride_plan() {
  if (!stride_plan_) stride_plan_ = plan_strides(equations(), companion_);
  return *stride_plan_ ? &**stride_plan_ : nullptr;
}

std::size_t Run::plain_steps() const {
  if (finished() || crossing_is_next_ || !disturbed_.empty()) return 0;
  return schedule_.next_step() - now_;
}

double Run::pulse_at(std::size_t pulse, double steps_ahead) const {
  const std::optional<double>& start = pulse_starts_[pulse];
  if (!start) return 0;
  const Source& source = companion_.circuit->sources[companion_.pulses[pulse]];
  return std::get<Pulse>(source.waveform).shape.at(time_at(steps_ahead) - *start);
}

void Run::write_inputs(const SignalTable<double>& inputs) const {
  for (std::size_t end = 0; end < buffers_.size(); ++end) buffers_[end].read(inputs.from(end));
  write_pulses(inputs.from(buffers_.size()));
}

void Run::write_pulses(const SignalTable<double>& pulses) const {
  for (std::size_t pulse = 0; pulse < pulse_starts_.size(); ++pulse) {
    for (std::size_t k = 0; k < pulses.steps; ++k)
      pulses.at(pulse, k) = pulse_at(pulse, static_cast<double>(k + 1));
  }
}

void Run::recall_inputs(std::size_t age) {
  for (std::size_t end = 0; end < buffers_.size(); ++end)
    state_[layout().arrivals[end]] = buffers_[end].past_arrival(age);
  for (std::size_t pulse = 0; pulse < pulse_starts_.size(); ++pulse)
    state_[layout().pulses[pulse]] = pulse_at(pulse, -static_cast<double>(age));
}

bool Run::is_watchful() const { return !std::ranges::all_of(bounds_, &Bounds::are_endless); }

std::size_t Run::steps_within_bounds(const Samples& probes) const {
  const Samples watched = probes.from(layout().probes.count);
  std::size_t steps = probes.steps;
  for (std::size_t quantity = 0; quantity < bounds_.size(); ++quantity) {
    const Bounds bounds = bounds_[quantity];
    if (bounds.are_endless()) continue;
    for (std::size_t k = 0; k < steps; ++k) {
      const double value = watched.at(quantity, k);
      if (value <= bounds.lower || value >= bounds.upper) steps = k;
    }
  }
  return steps;
}

void Run::accept_outputs(const Samples& outputs) {
  for (std::size_t end = 0; end < buffers_.size(); ++end) buffers_[end].push(outputs.from(end));
  observer_->take(outputs.from(buffers_.size()));
  now_ += outputs.steps;
}

void Run::accept_launched(const Samples& probes) {
  for_each_buffer(buffers_, probes.steps,
                  [&probes](DelayBuffer& buffer) { buffer.commit(probes.steps); });
  observer_->take(probes);
  now_ += probes.steps;
}

void Run::take_eventful_steps() {
  while (!finished() && plain_steps() == 0) {
    if (companion_.rules == Rules::atp) {
      step_as_atp();
    } else {
      step_with_damping();
    }
    std::swap(state_, next_);
    accept_outputs({state_.data() + companion_.layout.outputs().first});
    // Where a core leaves saturation or an arc goes out, a current's slope jumps, and the voltage
    // would ring.
    for (const std::size_t branch : compensation_.follow(state_))
      disturb(companion_.circuit->nonlinears[branch].port);
    update_bounds();
  }
}

// Switches move only between steps, and nothing is damped.
void Run::step_as_atp() {
  const auto apply_timed = [this](double until) {
    for (const Event* event = schedule_.next_in(now_); event != nullptr && event->fraction <= until;
         event = schedule_.next_in(now_)) {
      apply(schedule_.take());
    }
  };
  apply_timed(0);
  trapezoidal_step();
  apply_timed(1);
  while (const auto crossing = switches_.first_crossing(state_, next_)) {
    apply(follow_crossing(*crossing, 1));
    if (crossing->action == Operation::Action::open) clear_recorded_current(crossing->index);
  }
}

// At the step in which a switch opens, ATP records no current in it, while the rest of the network
// keeps the solution with the switch closed. The gap of an arrester is no switch to ATP.
void Run::clear_recorded_current(std::size_t contact) {
  const Circuit& circuit = *companion_.circuit;
  const PartIndex part = circuit.switches[contact].part;
  if (std::ranges::count(circuit.nonlinears, part, &Nonlinear::part) > 0) return;
  for (std::size_t k = 0; k < circuit.probes.size(); ++k) {
    const auto* const probe = std::get_if<CurrentProbe>(&circuit.probes[k]);
    if (probe != nullptr && probe->parts == std::vector{part}) next_[layout().probes[k]] = 0;
  }
}

// Takes the step as if nothing happened, and then its events.
void Run::step_with_damping() {
  const SlotRange memories = companion_.layout.end_memories;
  earlier_memories_.assign(state_.data() + memories.first, state_.data() + memories.end());
  trapezoidal_step();
  // What a damped step leaves of a stiff transient would still ring, so the next is damped too.
  if (!disturbed_.empty()) next_ = damped_step(state_, 0, next_);
  disturbed_.clear();
  if (schedule_.next_in(now_) != nullptr || switches_.first_crossing(state_, next_))
    take_up_events();
}

// For each event, goes back to its time and takes the rest of the step again, damped, in the new
// circuit.
//
// A jump J at `fraction` goes into the lines as (1 - fraction) J / 2 in this step's start and
// (1 - fraction / 2) J in its end. So spread, the front is centred on its true time, and holds
// nothing at half the step rate, at which the trapezoidal rule would ring for ever.
void Run::take_up_events() {
  const Layout& layout = companion_.layout;
  std::vector<double> withheld(layout.launches.count);
  double fraction = 0;
  while (auto event = take_event(fraction, 1)) {
    if (event->fraction > fraction) {
      blend(state_, next_, (event->fraction - fraction) / (1 - fraction));
      fraction = event->fraction;
    }
    bool changed = false;
    for (; event; event = take_event(fraction, fraction + same_time))
      changed = apply(*event) || changed;
    if (!changed) continue;
    State jumps = std::exchange(next_, damped_step(state_, fraction, next_));
    for (Slot slot = 0; slot < jumps.size(); ++slot) jumps[slot] = next_[slot] - jumps[slot];
    for (std::size_t end = 0; end < buffers_.size(); ++end) {
      buffers_[end].correct_newest(jumps[layout.launches[end]] * (1 - fraction) / 2);
      withheld[end] += jumps[layout.launches[end]] * fraction / 2;
    }
    observer_->jump(fraction, std::span(jumps).subspan(layout.probes.first, layout.probes.count));
  }
  for (std::size_t end = 0; end < buffers_.size(); ++end)
    next_[layout.launches[end]] -= withheld[end];
}

void Run::trapezoidal_step() {
  next_ = state_;
  if (steady_) {
    steady_->fill(time_at(1), next_);
    return;
  }
  const Layout& layout = companion_.layout;
  double* const inputs = next_.data() + layout.inputs().first;
  write_inputs({inputs});
  if (layout.excesses.count == 0) {  // Then eventful steps are too few to be worth a tape.
    for (const Rows* const stage : equations().stages()) stage->apply(next_);
    return;
  }
  clear(next_, layout.excesses);
  const Tape& step = tape();
  play_steps({&step.structure, 1, step.weights.data(), next_.data(), inputs,
              next_.data() + layout.outputs().first, 1},
             1);
  compensation_.apply(equations(), next_);
}

// Two backward-Euler half steps from the event take up any impulse and show how the new circuit
// moves. Following that motion back to the middle of this step gives the start for a last half
// step, which ends on the grid. All three use the trapezoidal rule's matrix. Blocks that no event
// has reached keep their undamped result.
Run::State Run::damped_step(State from, double fraction, const State& undamped) {
  const Layout& layout = companion_.layout;
  const Equations& stages = equations();
  const auto half_step_to = [&](State& state, double end) {
    stages.euler_history.apply(state);
    set_inputs(state, end);
    for (std::size_t k = 0; k < layout.end_memories.count; ++k) {
      const Slot slot = layout.end_memories[k];
      state[slot] = std::lerp(earlier_memories_[k], undamped[slot], end);
    }
    clear(state, layout.excesses);
    stages.solution.apply(state);
    if (layout.excesses.count == 0) return;
    stages.measurement.apply(state);
    compensation_.apply(stages, state);
  };
  half_step_to(from, fraction + 0.5);
  if (fraction > 0) {
    State later = from;
    half_step_to(later, fraction + 1);
    blend(from, later, -2 * fraction);
  }
  half_step_to(from, 1);

  State next = undamped;
  std::vector<bool> is_disturbed(blocks_.size());
  for (const std::size_t block : disturbed_) is_disturbed[block] = true;
  for (Slot slot = 0; slot < blocks_.size(); ++slot) {
    if (is_disturbed[blocks_[slot]]) next[slot] = from[slot];
  }
  for (std::size_t k = 0; k < layout.pulses.count; ++k)
    next[layout.pulses[k]] = from[layout.pulses[k]];
  stages.measurement.apply(next);
  return next;
}

void Run::set_inputs(State& state, double fraction) const {
  const Layout& layout = companion_.layout;
  for (std::size_t end = 0; end < buffers_.size(); ++end) {
    state[layout.arrivals[end]] = buffers_[end].arrival(fraction);
  }
  for (std::size_t k = 0; k < layout.pulses.count; ++k)
    state[layout.pulses[k]] = pulse_at(k, fraction);
  Slot slot = layout.sinusoids.first;
  for (const Source& source : companion_.circuit->sources) {
    if (const auto* const wave = std::get_if<Sinusoid>(&source.waveform)) {
      const double angle = 2 * std::numbers::pi * wave->frequency * time_at(fraction);
      state[slot++] = (wave->peak * std::polar(1.0, angle)).real();
    }
  }
}

std::optional<Event> Run::take_event(double fraction, double until) {
  const Event* const timed = schedule_.next_in(now_);
  if (const auto crossing = switches_.first_crossing(state_, next_)) {
    const double when = std::lerp(fraction, 1, crossing->share);
    if (when <= until && (timed == nullptr || when < timed->fraction))
      return follow_crossing(*crossing, when);
  }
  if (timed == nullptr || timed->fraction > until) return std::nullopt;
  return schedule_.take();
}

// A gap that flashes over conducts for a step at least, and then waits for a current zero.
Event Run::follow_crossing(const Crossing& crossing, double fraction) {
  if (crossing.action == Operation::Action::close) {
    const double steps = companion_.circuit->switches[crossing.index].arc_time / companion_.step;
    const double whole = std::clamp(std::ceil(steps - same_time), 1.0, 1e15);
    schedule_.add({now_ + static_cast<std::size_t>(whole), fraction, crossing.index,
                   Operation::Action::open_at_current_zero});
  }
  return {now_, fraction, crossing.index, crossing.action};
}

// Returns whether the circuit changed.
bool Run::apply(const Event& event) {
  const Circuit& circuit = *companion_.circuit;
  const double time = time_at(event.fraction);
  if (const auto* const action = std::get_if<Operation::Action>(&event.what)) {
    if (!switches_.operate(event.index, *action)) return false;
    equations_.reset();
    tape_.reset();
    stride_plan_.reset();
    const bool closes = *action == Operation::Action::close;
    if (!circuit.switches[event.index].is_unseen)
      happenings_.push_back(
          {time, closes ? Happening::Kind::closed : Happening::Kind::opened, event.index});
    disturb(circuit.switches[event.index].port);
    return true;
  }
  const std::size_t source = companion_.pulses[event.index];
  pulse_starts_[event.index].reset();
  if (const auto* const start = std::get_if<Event::PulseStart>(&event.what)) {
    pulse_starts_[event.index] = start->origin;
    happenings_.push_back({start->origin, Happening::Kind::started, source});
  }
  disturb(circuit.sources[source].port);
  return true;
}

void Run::disturb(const Port& port) {
  if (companion_.rules == Rules::atp) return;
  steady_.reset();
  if (blocks_.empty()) blocks_ = companion_.blocks();
  if (!port.empty()) disturbed_.push_back(blocks_[port.front().index]);
}

}  // namespace bewley
