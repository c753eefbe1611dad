#include "locators/events.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "locators/observation/observation.hpp"
#include "locators/thresholds/thresholds.hpp"
#include "locators/timeline/breaker.hpp"
#include "locators/timeline/relay_statuses.hpp"
#include "locators/timeline/secondary_arc.hpp"

namespace bewley {
namespace {

using Type = RecordedEvent::Type;
using Events = std::vector<RecordedEvent>;

Estimate without_place(const Estimate& of, Status status, std::string reason) {
  return {.status = status, .reason = std::move(reason), .fault = of.fault, .method = of.method};
}

// The line's own fault is unchanged if its current is. From one end, a second fault elsewhere gives
// a false distance, so a distance counts only if it is the earlier one.
Estimate as_change_of(const Estimate& earlier, Estimate later, Observation& observation) {
  if (earlier.status == Status::external || later.status == Status::external) return later;
  if (later.role.evidence <= Evidence::two_ended_phasors) {
    if (later.fault != earlier.fault) return later;
    later.fault = observation.analysis(observation.local()).kind.name();
    return without_place(later, Status::external,
                         "a second fault begins, and its current passes through the line");
  }
  const bool is_same_place =
      earlier.distance && later.distance &&
      std::abs(*earlier.distance - *later.distance) <
          std::hypot(earlier.uncertainty.value_or(0), later.uncertainty.value_or(0));
  return is_same_place ? later
                       : without_place(later, Status::unusable,
                                       "it may be a second fault at another place, which one end "
                                       "cannot locate while the first one lasts");
}

// The poles of a breaker, and the breakers of the two ends, move one after another.
bool is_near_breaker(double time, const Events& events, double frequency) {
  return std::ranges::any_of(events, [=](const RecordedEvent& event) {
    return event.is_of_breaker() && event.type != Type::lockout &&
           std::abs(time - event.time) * frequency < 1;
  });
}

// A fault onto which a breaker closes may be timed a sample before that closing.
double not_before_closing(double time, const Events& events, double frequency) {
  for (const RecordedEvent& event : events) {
    const double cycles = (event.time - time) * frequency;
    if ((event.type == Type::reclosure || event.type == Type::closing) && cycles > 0 &&
        cycles < threshold::shortest_state)
      return event.time;
  }
  return time;
}

// In the end's own time.
Events breaker_events(End& end) {
  const Record& record = end.phasor_terminal().record();
  const std::vector<BreakerOperation> operations = breaker_operations(end.timeline(), record);
  Events events;
  std::optional<double> first_trip;
  for (const BreakerOperation& operation : operations) {
    events.push_back({.type = operation.is_opening ? Type::trip
                              : first_trip         ? Type::reclosure
                                                   : Type::closing,
                      .time = operation.time,
                      .poles = operation.poles,
                      .channel = operation.channel});
    if (!operation.is_opening) continue;
    constexpr double longest_opening = 0.1;  // s, from a trip until the current ends.
    events.back().zone = lowest_zone(record, operation.time - longest_opening, operation.time);
    if (!first_trip) first_trip = operation.time - longest_opening;
  }
  if (const std::optional<StatusChange> lockout =
          first_trip ? find_lockout(record, *first_trip) : std::nullopt)
    events.push_back({.type = Type::lockout, .time = lockout->time, .channel = lockout->channel});
  return events;
}

// The first end that shows the arc go out gives the time.
void add_breakers(Observation& observation, Events& events) {
  const std::vector<End*> ends = observation.ends();
  Events extinctions;
  for (std::size_t end = 0; end < ends.size(); ++end) {
    const double offset = observation.offset_of(*ends[end]);
    const Events own = breaker_events(*ends[end]);
    const bool seeks_arcs = extinctions.empty();
    for (std::size_t k = 0; k < own.size(); ++k) {
      events.push_back(own[k]);
      events.back().time -= offset;
      events.back().end = end;
      if (!seeks_arcs || own[k].type != Type::trip || own[k].poles.size() != 1) continue;
      const double next =
          k + 1 < own.size() && own[k + 1].type != Type::lockout ? own[k + 1].time : HUGE_VAL;
      if (const auto time = find_arc_extinction(ends[end]->timeline(),
                                                static_cast<std::size_t>(own[k].poles[0] - 'A'),
                                                own[k].time, next))
        extinctions.push_back({.type = Type::arc_extinction,
                               .time = *time - offset,
                               .end = end,
                               .poles = own[k].poles});
    }
  }
  events.insert(events.end(), extinctions.begin(), extinctions.end());
}

void add_faults(std::span<const Locator> locators, Observation& observation, const Estimate& answer,
                Events& events) {
  std::vector<Locator> quick;
  std::ranges::copy_if(locators, std::back_inserter(quick), [&](const Locator& locator) {
    return !locator.uses_network || locators.size() == 1;
  });
  const std::vector<Observation::Fault>& faults = observation.faults();
  const std::size_t selected = observation.selected();
  std::string kind;
  bool is_external = false;
  for (std::size_t k = 0; k < faults.size(); ++k) {
    observation.select(k);
    const bool continues = faults[k].continues;
    const std::string earlier_kind =
        std::exchange(kind, observation.analysis(observation.local()).kind.name());
    const bool was_external = std::exchange(is_external, observation.side().is_external());
    const bool is_same =
        (kind == earlier_kind && is_external == was_external) ||
        is_near_breaker(faults[k].start, events, observation.local().timeline().frequency());
    if (continues && k != selected && is_same) continue;
    Estimate estimate = k == selected ? answer : locate_selected(quick, observation).answer;
    if (continues && k != selected)
      estimate = as_change_of(events.back().estimate.value(), std::move(estimate), observation);
    const bool is_change =
        continues && (estimate.status == Status::external) ==
                         (events.back().estimate.value().status == Status::external);
    events.push_back({.type = is_change ? Type::fault_change : Type::fault,
                      .time = not_before_closing(faults[k].start, events,
                                                 observation.local().timeline().frequency()),
                      .estimate = std::move(estimate),
                      .is_answer = k == selected});
  }
  if (!faults.empty()) observation.select(selected);
}

// Each state that follows a fault or a healthy state, and is healthy itself.
void add_other_changes(Observation& observation, Events& events) {
  const Timeline& timeline = observation.local().timeline();
  const std::vector<LineState>& states = timeline.states();
  const auto is_faulted = [&observation](const LineState& state) {
    return state.condition == LineState::Condition::faulted ||
           std::ranges::any_of(observation.faults(), [&state](const Observation::Fault& fault) {
             return fault.start < state.end && state.start < fault.end;
           });
  };
  for (std::size_t k = 1; k < states.size(); ++k) {
    if (is_faulted(states[k]) || states[k].condition == LineState::Condition::open) continue;
    const bool ends_fault = is_faulted(states[k - 1]);
    // The transients of one event may take a few cycles to settle.
    const bool is_explained = std::ranges::any_of(events, [&](const RecordedEvent& event) {
      const double since = (states[k].start - event.time) * timeline.frequency();
      return !event.estimate && since > -1 && since < (ends_fault ? 1 : threshold::longest_fault);
    });
    if (!is_explained)
      events.push_back({ends_fault ? Type::fault_end : Type::switching, states[k].start});
  }
}

}  // namespace

std::string_view type_name(RecordedEvent::Type type) {
  constexpr std::array<std::string_view, 9> names{"fault",   "fault_change", "fault_end",
                                                  "trip",    "reclosure",    "closing",
                                                  "lockout", "switching",    "arc_extinction"};
  return names.at(static_cast<std::size_t>(type));
}

std::vector<RecordedEvent> list_events(std::span<const Locator> locators, Observation& observation,
                                       const Estimate& answer) {
  Events events;
  add_breakers(observation, events);
  add_faults(locators, observation, answer, events);
  End& local = observation.local();
  if (observation.faults().empty() && answer.status <= Status::external &&
      !local.has_oscillography() && local.waves().unusable_reason().empty()) {
    if (const std::optional<double> arrival = local.waves().first_arrival())
      events.push_back({.time = *arrival, .estimate = answer, .is_answer = true});
  }
  add_other_changes(observation, events);
  std::ranges::stable_sort(events, {}, &RecordedEvent::time);
  return events;
}

}  // namespace bewley
