#include "solver/transient/schedule.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <tuple>

namespace bewley {
namespace {

auto position(const ScheduledAction& event) { return std::tuple(event.step, event.fraction); }

void place_exactly(TimedAction& timed, double step) {
  const double steps = timed.time / step;
  const double whole = std::floor(steps + same_time);
  timed.event.step = static_cast<std::size_t>(whole);
  timed.event.fraction = steps - whole < same_time ? 0 : steps - whole;
}

// ATP's clock is a running sum, which it compares with no tolerance. A source acts in the first
// step that has reached its time, and a switch moves after that step is solved.
void place_as_atp(std::vector<TimedAction>& all, double step) {
  std::ranges::stable_sort(all, {}, &TimedAction::time);
  std::size_t steps_before = 0;
  double clock = step;
  for (auto& [time, event, part] : all) {
    for (; clock < time; clock += step) ++steps_before;
    event.step = steps_before;
    event.fraction = time > 0 && std::holds_alternative<Operation::Action>(event.what) ? 1 : 0;
  }
}

}  // namespace

std::vector<TimedAction> timed_actions(const Companion& companion, const SteadyState& steady) {
  const Circuit& circuit = *companion.circuit;
  std::vector<TimedAction> all;
  for (std::size_t k = 0; k < circuit.switches.size(); ++k) {
    const Switch& contact = circuit.switches[k];
    for (const auto& [action, instant] : contact.operations)
      all.push_back(
          {steady.time_of(instant, circuit, contact.part), {0, 0, k, action}, contact.part});
  }
  for (std::size_t k = 0; k < companion.pulses.size(); ++k) {
    const Source& source = circuit.sources[companion.pulses[k]];
    const auto& pulse = std::get<Pulse>(source.waveform);
    const double start = steady.time_of(pulse.start, circuit, source.part);
    all.push_back({start, {0, 0, k, ScheduledAction::PulseStart{start}}, source.part});
    if (pulse.stop)
      all.push_back(
          {std::max(start, *pulse.stop), {0, 0, k, ScheduledAction::PulseStop{}}, source.part});
  }
  return all;
}

Schedule::Schedule(const Companion& companion, const SteadyState& steady, std::size_t last_step)
    : last_step_(last_step) {
  std::vector<TimedAction> all = timed_actions(companion, steady);
  const auto is_late = [&](const TimedAction& timed) {
    return !(timed.time / companion.step + same_time <
             static_cast<double>(last_step) + (companion.mode == SteppingMode::atp));
  };
  std::vector<bool> acts(companion.circuit->parts.size());
  for (const TimedAction& timed : all) acts[timed.part] = acts[timed.part] || !is_late(timed);
  for (const TimedAction& timed : all) {
    if (!acts[timed.part]) idle_parts_.push_back(timed.part);
  }
  std::erase_if(all, is_late);
  if (companion.mode == SteppingMode::atp) place_as_atp(all, companion.step);
  for (TimedAction& timed : all) {
    if (companion.mode != SteppingMode::atp) place_exactly(timed, companion.step);
    if (timed.event.step < last_step) actions_.push_back(timed.event);
  }
  std::ranges::stable_sort(actions_, {}, position);
  std::ranges::reverse(actions_);
}

ScheduledAction Schedule::take() {
  const ScheduledAction event = actions_.back();
  actions_.pop_back();
  return event;
}

void Schedule::add(const ScheduledAction& event) {
  if (event.step >= last_step_) return;
  actions_.insert(std::ranges::lower_bound(actions_, position(event), std::greater(), position),
                  event);
}

}  // namespace bewley
