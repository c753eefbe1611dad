#include "tools/library/operations/event_records.hpp"

#include "locators/methods/one_ended.hpp"
#include "locators/methods/two_ended.hpp"
#include "records/line_layout.hpp"

namespace bewley {

EventRecords::EventRecords(const EventGroup& group, std::span<const RecordHeader> headers,
                           const KnownLine& known)
    : line(known.data) {
  const auto read = [&](std::size_t number) {
    return &records_.emplace_back(read_shared_record(headers[number].address));
  };
  std::vector<std::optional<std::size_t>> numbers;
  for (const auto& [waves, oscillography] : group.ends) {
    const std::optional<std::size_t> first = waves ? waves : oscillography;
    numbers.push_back(first ? std::optional(ends.size()) : std::nullopt);
    if (first)
      ends.push_back({read(*first), waves && oscillography ? read(*oscillography) : nullptr});
  }
  first_end = static_cast<std::size_t>(std::ranges::find(numbers, 0U) - numbers.begin());

  // change_each_path() meets the far ends in the order of KnownLine::ends.
  std::size_t next = 1;
  line.recorders[0].record = numbers[0];
  std::optional<ParallelCircuit> parallel =
      std::exchange(change_layout(line).parallel, std::nullopt);
  change_each_path(line, [&](LineData& path) {
    if (!path.recorders[1].is_dead_end) path.recorders[1].record = numbers.at(next++);
  });
  if (parallel && next < numbers.size()) {
    LineData circuit = *parallel->line;
    circuit.recorders[0].record = numbers[next];
    parallel->line = std::make_shared<const LineData>(std::move(circuit));
  }
  change_layout(line).parallel = std::move(parallel);
  if (first_end == 0) return;
  if (known.ends[first_end].is_parallel) {
    line = other_circuit_of(line);
    return;
  }
  for (LineData& route : routes_of(line)) {
    if (route.recorders[1].record == 0U) line = std::move(route);
  }
  line.reverse();
}

// Two faults of one kind would still give a two-ended place, so one end alone must confirm it.
bool shows_one_fault(const EventGroup& group, std::span<const RecordHeader> headers,
                     const KnownLine& known) {
  try {
    EventRecords event(group, headers, known);
    const LineEnds given(event.ends, {}, event.line);
    Observation observation(given.ends, event.line);
    const Pairing& pairing = observation.pairing();
    if (observation.remote() == nullptr || pairing.is_doubtful || !pairing.mismatch.empty() ||
        !pairing.refusal.empty())
      return false;
    End& near = observation.local();
    End& far = *observation.remote();
    if (observation.phasor_refusal(true)) {
      const auto phases = [](End& end) {
        return end.waves().unusable_reason().empty() ? end.waves().faulted_phases() : std::nullopt;
      };
      return phases(near) && phases(near) == phases(far);
    }
    if (observation.analysis(near).kind.name() != observation.analysis(far).kind.name())
      return false;
    const Estimate both = locate_two_ended(observation);
    const Estimate one = locate_one_ended(observation, OneEnded::takagi);
    return both.status == Status::external ||
           (both.distance && one.distance &&
            std::abs(*both.distance - *one.distance) <
                std::hypot(both.uncertainty.value(), one.uncertainty.value()));
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace bewley
