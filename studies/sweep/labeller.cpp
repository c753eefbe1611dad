#include "studies/sweep/labeller.hpp"

#include <algorithm>
#include <set>

#include "simulation/readers/scenario_reader.hpp"

namespace bewley {
namespace {

std::string kind_of(const Fault& fault) { return fault.stroke ? "lightning" : fault.kind_name(); }

// The record ends `seen` seconds after the fault has begun.
void describe(const Fault& fault, double seen, Truth& truth) {
  truth.last_kind = truth.kind = kind_of(fault);
  for (const FaultStage& stage : fault.stages()) {
    if (stage.after > 0 && stage.after <= seen) truth.last_kind = stage.kind_name();
  }
  if (!fault.line) return;
  truth.line = fault.line->name;
  truth.line_distance = fault.distance;
}

}  // namespace

Labeller::Labeller(const Scenario& scenario)
    : first_component_(scenario.network.first_component()),
      first_fault_(scenario.events.part_of_fault(scenario.network, 0)) {
  for (const Named<Fault>& fault : scenario.events.faults) faults_.push_back(fault.model);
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
  const double end = grid.at(grid.count - 1);
  for (const Event& event : simulation.events()) {
    const auto& [time, kind, index] = event;
    if (time > end || event.is_of_flag()) continue;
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
    describe(faults_[*parts.begin() - first_fault_], end - truth.time.value_or(end), truth);
  return truth;
}

void complete_labels(const Study& study, CaseResult& done) {
  if (done.truth.kind.empty() || !done.truth.last_kind.empty() || !study.keeps_waveforms) return;
  const Scenario scenario = read_scenario(study.case_scenario(done.number));
  for (const Named<Fault>& fault : scenario.events.faults) {
    if (kind_of(fault.model) == done.truth.kind && fault.model.time <= done.truth.time)
      describe(fault.model, 0, done.truth);
  }
}

}  // namespace bewley
