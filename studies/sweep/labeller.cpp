#include "studies/sweep/labeller.hpp"

#include <algorithm>
#include <set>

namespace bewley {

Labeller::Labeller(const Scenario& scenario)
    : first_component_(scenario.network.first_component()),
      first_fault_(scenario.events.part_of_fault(scenario.network, 0)) {
  for (const auto& [part, fault] : scenario.events.faults) {
    std::string kind;
    for (const std::size_t phase : fault.phases) kind += "ABC"[phase];
    kinds_.push_back(fault.stroke ? "lightning" : fault.grounded ? kind + 'G' : kind);
  }
}

Truth Labeller::label(const Simulation& simulation, std::span<const std::size_t> recorders,
                      const std::optional<Site>& site) const {
  const TimeGrid& grid = simulation.recorder(recorders[site ? site->local : 0]).sampling.grid;
  const Circuit& circuit = simulation.assembly().circuit;
  // In rising order of priority.
  constexpr std::array<std::string_view, 4> events{"healthy", "switching", "external", "fault"};
  std::size_t rank = 0;
  std::set<PartIndex> parts;
  Truth truth;
  for (const auto& [time, kind, index] : simulation.events()) {
    if (time > grid.at(grid.count - 1)) continue;
    const PartIndex part =
        kind == Event::Kind::started ? circuit.sources[index].part : circuit.switches[index].part;
    std::size_t own = part < first_component_ ? 3 : 1;  // A deck's switch may be the fault.
    if (part >= first_fault_)
      own = !site || std::ranges::count(site->faults, part - first_fault_) > 0 ? 3 : 2;
    if (own > rank) {
      rank = own;
      truth.time = time;
      parts.clear();
    }
    if (own == rank) parts.insert(part);
  }
  if (site && events.at(rank) == "fault") truth.distance = site->true_distance;
  if (parts.empty() || *parts.begin() >= first_component_ || truth.distance)
    truth.event = events.at(rank);
  if (parts.size() == 1 && *parts.begin() >= first_fault_)
    truth.kind = kinds_[*parts.begin() - first_fault_];
  return truth;
}

}  // namespace bewley
