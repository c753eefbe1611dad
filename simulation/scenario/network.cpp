#include "simulation/scenario/network.hpp"

namespace bewley {
namespace {

void set_times(const Events& events, Circuit& circuit) {
  for (const auto& [source, pulse] : events.injections) circuit.sources[source].waveform = pulse;
  if (events.switchings.empty()) return;
  std::vector<const Events::Switching*> of_part(circuit.parts.size());
  for (const Events::Switching& switching : events.switchings) of_part[switching.part] = &switching;
  for (Switch& contact : circuit.switches) {
    if (const Events::Switching* const switching = of_part[contact.part])
      contact.operations = switching->operations;
  }
}

}  // namespace

double Bases::voltage_at(std::string_view terminal) const {
  const auto listed = buses.find(split_terminal(terminal).bus);
  return listed == buses.end() ? voltage : listed->second;
}

std::optional<Reference> Network::coupled_to(std::string_view line) const {
  for (const auto& [part, model] : components) {
    const auto* const each = std::get_if<Line>(&model);
    if (each == nullptr || !each->coupling) continue;
    if (part.name == line) return each->coupling->line;
    if (each->coupling->line.name == line) return Reference{part.name, part.name, part.place};
  }
  return std::nullopt;
}

const Line* Network::find_line(std::string_view name) const {
  for (const Component& component : components) {
    if (component.part.name == name) return std::get_if<Line>(&component.model);
  }
  return nullptr;
}

void Events::place_faults(const Network& network) {
  for (Named<Fault>& named : faults) {
    Fault& fault = named.model;
    if (fault.line && !fault.other_line && fault.joins_circuits())
      fault.other_line = network.coupled_to(fault.line->name);
    if (!fault.share || !fault.line) continue;
    for (const auto& [part, model] : network.components) {
      if (part.name != fault.line.value().name) continue;
      const double share = fault.share.value();
      if (const auto* const line = std::get_if<Line>(&model))
        fault.distance = share * line->data.length;
      if (const auto* const feeder = std::get_if<Feeder>(&model))
        fault.distance = share * feeder->data->buses[fault.end_on(*feeder->data)].distance;
    }
  }
}

Assembly assemble(const Network& network, const Events& events, double step, bool is_broadband) {
  Assembly assembly = network.primitives ? *network.primitives : Assembly{};
  assembly.step = step;
  assembly.is_broadband = is_broadband;
  assembly.source_angle = network.source_angle;
  assembly.operating_points = network.operating_points;
  Circuit& circuit = assembly.circuit;
  constexpr std::size_t usual_count = 48;  // Room for a small network, so that it need not grow.
  const auto reserve = [](auto&... lists) { (lists.reserve(usual_count), ...); };
  reserve(circuit.nodes, circuit.resistors, circuit.inductors, circuit.capacitors);
  circuit.parts.reserve(events.part_of_fault(network, events.faults.size()));
  for (const Component& component : network.components) circuit.parts.push_back(component.part);
  expand_equipment(network.components, network.first_component(), assembly);
  for (const auto& [part, surge] : events.surges)
    surge.expand(assembly, circuit.add_part(part.name, part.place));
  for (const auto& [part, fault] : events.faults)
    fault.expand(assembly, circuit.add_part(part.name, part.place));
  expand_lines(network.components, network.first_component(), assembly);
  set_times(events, circuit);
  return assembly;
}

}  // namespace bewley
