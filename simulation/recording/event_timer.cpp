#include "simulation/recording/event_timer.hpp"

#include <algorithm>

#include "simulation/recording/wiring.hpp"

namespace bewley {

EventTimer::EventTimer(const Scenario& scenario) : end_(scenario.run.end) {
  for (std::size_t k = 0; k < scenario.events.faults.size(); ++k) {
    const Fault& fault = scenario.events.faults[k].model;
    faults_.push_back(scenario.events.part_of_fault(scenario.network, k));
    if (!fault.phases.empty() || fault.time >= end_) continue;
    Instant instant{fault.time};
    if (fault.inception_angle) instant.point_on_wave = {{}, *fault.inception_angle};
    absent_faults_.push_back({instant, faults_.back()});
  }
}

std::vector<EventTimer::Candidate> EventTimer::events_in(const Circuit& circuit, double end) {
  std::vector<Candidate> events;
  for (const Switch& contact : circuit.switches) {
    for (const auto& [action, instant] : contact.operations) {
      if (!contact.is_internal && action != Operation::Action::arm)
        events.push_back({instant, contact.part});
    }
  }
  for (const Source& source : circuit.sources) {
    const auto* const pulse = std::get_if<Pulse>(&source.waveform);
    if (pulse != nullptr && !pulse->factor) events.push_back({pulse->start, source.part});
  }
  std::erase_if(events, [end](const Candidate& event) { return event.instant.time >= end; });
  return events;
}

// Such a fault has no phases, so its angle is taken on the first voltage that is recorded.
std::vector<EventTimer::Candidate> EventTimer::absent_faults(const Circuit& circuit) const {
  const auto voltage = std::ranges::find_if(circuit.probes, [](const Probe& probe) {
    return std::holds_alternative<VoltageProbe>(probe);
  });
  std::vector<Candidate> faults = absent_faults_;
  for (Candidate& fault : faults) {
    std::optional<PointOnWave>& point = fault.instant.point_on_wave;
    if (point && voltage != circuit.probes.end()) {
      point->port = std::get<VoltageProbe>(*voltage).port;
    } else {
      point.reset();
    }
  }
  return faults;
}

std::optional<double> EventTimer::time_of(const std::optional<Reference>& named, double length,
                                          const Companion& companion, ModelCache& cache) {
  const Circuit& circuit = *companion.circuit;
  std::vector<Candidate> events = events_in(circuit, end_);
  if (events.empty()) events = absent_faults(circuit);
  if (events.empty()) events = events_in(circuit, length);
  if (named) {
    const PartIndex part = part_named(circuit, *named);
    if (std::ranges::count(faults_, part) == 0 &&
        std::ranges::count(circuit.switches, part, &Switch::part) == 0 &&
        std::ranges::count(circuit.sources, part, &Source::part) == 0)
      named->refuse("a window can follow only a fault, a switch or a surge");
    if (std::ranges::count(events, part, &Candidate::part) > 0)
      std::erase_if(events, [part](const Candidate& event) { return event.part != part; });
  }
  std::optional<double> first;
  for (const auto& [instant, part] : events) {
    if (instant.point_on_wave && !steady_)
      steady_.emplace(companion, cache.phasor_model(companion, circuit.initially_closed()));
    const double time =
        steady_ ? steady_->time_of(instant, circuit, part) : instant.time + instant.delay;
    first = std::min(time, first.value_or(time));
  }
  return first;
}

}  // namespace bewley
