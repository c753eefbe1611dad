#include "simulation/engines/fault_calculation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "models/assembly/connectivity.hpp"

namespace bewley {

FaultCalculation::FaultCalculation(const Network& network, const Events& events, ModelCache* cache)
    : shared_cache_(cache),
      assembly_(assemble(network, events, unstepped)),
      frequency_(network.frequency.value_or(0)) {
  Circuit& circuit = assembly_.circuit;
  for (const Source& source : circuit.sources) {
    const auto* const sinusoid = std::get_if<Sinusoid>(&source.waveform);
    if (sinusoid != nullptr && frequency_ == 0) frequency_ = sinusoid->frequency;
    if (sinusoid == nullptr || sinusoid->frequency != frequency_)
      assembly_.note(source.part, "is not at the power frequency, so it counts as zero");
  }
  if (frequency_ == 0) circuit.refuse(0, "is in a scenario without a source at power frequency");
  std::vector<std::size_t> arcs_of(circuit.parts.size());
  const PartIndex first_fault = events.part_of_fault(network, 0);
  for (const Switch& contact : circuit.switches) {
    if (contact.part >= first_fault) {
      const Fault& fault = events.faults[contact.part - first_fault].model;
      const std::size_t arm = arcs_of[contact.part]++;
      const std::size_t own = fault.phases.size();
      arcs_.push_back({arm < own ? fault.phases[arm] : fault.other_phases[arm - own],
                       closed_.size(), circuit.probes.size()});
      const bool is_on_ground = contact.port.empty() || contact.port[0].weight < 0;
      circuit.probes.emplace_back(
          CurrentProbe{is_on_ground ? ground : contact.port[0].index, {contact.part}});
    }
    closed_.push_back(contact.initially_closed);
  }
  for (PartIndex part = 0; part < network.components.size(); ++part) {
    if (std::holds_alternative<Inverter>(network.components[part].model))
      assembly_.note(
          part, "keeps its current from before the fault; only a stepped run has its controls");
  }
  ground_floating_buses();
  check_connectivity(assembly_, Companion(circuit, unstepped), this->cache());
}

// A bus behind a delta winding floats, for example. Every real bus has stray capacitance, and this
// small value draws under 1 mA at 20 kV.
void FaultCalculation::ground_floating_buses() {
  constexpr double stray = 100e-12;
  Circuit& circuit = assembly_.circuit;
  const std::vector<Node> floating = cache().floating_nodes(Companion(circuit, unstepped), closed_);
  for (const auto& [name, bus] : assembly_.buses) {
    std::size_t first = 0;  // A lateral may have no phase A.
    while (first + 1 < bus.nodes.size() && !bus.phases.at(first)) ++first;
    if (!std::ranges::binary_search(floating, bus.nodes[first])) continue;
    const PartIndex part = circuit.add_part(name + ":stray", bus.first_use.place);
    for (Port& port : to_ground(bus.nodes)) circuit.add_capacitance(part, std::move(port), stray);
    assembly_.notes.push_back(bus.first_use.place.label(
        fmt::format("bus \"{}\" has no path to ground, so each phase is given 100 pF", name)));
  }
}

std::size_t FaultCalculation::attach(const Recorder& recorder) {
  attached_.push_back(
      {recorder.name, wire(recorder, assembly_), recorder.imperfections.clock_error});
  if (recorder.sensor && !attached_.back().wiring.channels[0].is_secondary)
    recorder.sensor->refuse("it is too far from tuned to give phasors");
  const std::string note = recorder.bus.place.label(
      recorder.name + " gives exact phasors; its noise, bits and ranges need waveforms");
  if (recorder.imperfections.change_values() && std::ranges::count(assembly_.notes, note) == 0)
    assembly_.notes.push_back(note);
  return attached_.size() - 1;
}

void FaultCalculation::solve() {
  before_ = solve_at(assembly_.circuit, frequency_, closed_, cache());
  std::vector<bool> faulted = closed_;
  for (const Arc& arc : arcs_) faulted[arc.contact].flip();
  during_ = solve_at(assembly_.circuit, frequency_, faulted, cache());
}

Record FaultCalculation::record(std::size_t number) const {
  const auto& [name, wiring, clock_error] = attached_[number];
  Record record{name};
  record.origin.frequency = frequency_;
  for (std::size_t k = 0; k < wiring.channels.size(); ++k) {
    const Complex scale = std::polar(wiring.channels[k].to_primary(),
                                     -2 * std::numbers::pi * frequency_ * clock_error);
    record.phasors.push_back({wiring.channels[k].name, scale * before_.probes[wiring.probes[k]],
                              scale * during_.probes[wiring.probes[k]]});
  }
  return record;
}

FaultPhasors FaultCalculation::phasors(std::size_t number) const {
  FaultPhasors found;
  for (const auto& [name, before, during] : record(number).phasors) {
    const auto part = name[0] == 'v' ? &PointState::voltage : &PointState::current;
    const auto phase = static_cast<std::size_t>(name[1] - 'a');
    (found.before.*part).of.at(phase) = before;
    (found.during.*part).of.at(phase) = during;
  }
  return found;
}

ThreePhase FaultCalculation::fault_current() const {
  ThreePhase current;
  for (const Arc& arc : arcs_) current.of.at(arc.phase) += during_.probes[arc.probe];
  return current;
}

FaultPhasors FaultCalculation::at_bus(const Bus& bus) const {
  FaultPhasors found;
  for (std::size_t k = 0; k < bus.nodes.size(); ++k) {
    if (!bus.phases.at(k)) continue;
    found.before.voltage.of.at(k) = before_.voltages[bus.nodes[k]];
    found.during.voltage.of.at(k) = during_.voltages[bus.nodes[k]];
  }
  return found;
}

Events with_fault(Events events, Fault fault) {
  const Place place = fault.kind.place;
  events.faults = {{{"the fault", place}, std::move(fault)}};
  return events;
}

}  // namespace bewley
