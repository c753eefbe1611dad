#include "simulation/recording/wiring.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "models/lines/line.hpp"

namespace bewley {
namespace {

std::size_t add_probe(Circuit& circuit, Probe probe) {
  const auto same = std::ranges::find(circuit.probes, probe);
  const auto index = static_cast<std::size_t>(same - circuit.probes.begin());
  if (same == circuit.probes.end()) circuit.probes.push_back(std::move(probe));
  return index;
}

template <class Kind>
Port sensor_output(const ByName<Kind>& sensors, std::string_view what, const Recorder& recorder,
                   const Reference& name, Node node) {
  const auto sensor = sensors.find(name.name);
  if (sensor == sensors.end())
    name.refuse(fmt::format("no {} sensor has that name{}", what, suggestion(name.name, sensors)));
  const auto& [nodes, outputs, ratio] = sensor->second;
  const auto phase = std::ranges::find(nodes, node);
  if (phase == nodes.end()) name.refuse(fmt::format("it is not at bus \"{}\"", recorder.bus.name));
  return outputs[static_cast<std::size_t>(phase - nodes.begin())];
}

void mark_secondary(Wiring& wiring, std::string_view unit, const Transformer& ratio) {
  for (Channel& channel : wiring.channels) {
    if (channel.unit != unit) continue;
    channel.transformer = ratio;
    channel.is_secondary = true;
  }
}

// A fault at the very end of a line is on the line's side of the current transformer.
std::vector<PartIndex> line_parts(Assembly& assembly, const Recorder& recorder,
                                  const Reference& line, Node node) {
  const LineRoute& route = assembly.route(line);
  if (std::ranges::count(route.buses[0], node) == 0 &&
      std::ranges::count(route.buses[1], node) == 0) {
    recorder.bus.refuse(fmt::format("line \"{}\" does not end there", line.name));
  }
  return route.parts;
}

PartIndex part_at(const Assembly& assembly, const Recorder& recorder, const Reference& name) {
  const PartIndex part = part_named(assembly.circuit, name);
  const Bus& bus = assembly.buses.find(split_terminal(recorder.bus.name).bus)->second;
  if (std::ranges::count(bus.users, name.name) == 0) {
    name.refuse(fmt::format("it is not joined to bus \"{}\"", recorder.bus.name));
  }
  return part;
}

// The conductors of a bus, or one of them.
struct Conductors {
  Nodes nodes;
  std::size_t first_phase = 0;
};

Conductors conductors_of(const Assembly& assembly, const Reference& terminal) {
  const auto [name, only_phase] = split_terminal(terminal.name);
  const auto bus = assembly.buses.find(name);
  if (bus == assembly.buses.end())
    terminal.refuse("no component is joined to such a bus" + suggestion(name, assembly.buses));
  const Nodes& nodes = bus->second.nodes;
  if (!only_phase) return {nodes};
  if (nodes.size() == 1) terminal.refuse("that bus has one phase");
  return {{nodes[*only_phase]}, *only_phase};
}

// For each recorded conductor, the node to which its voltage is taken.
Nodes references_of(const Assembly& assembly, const Recorder& recorder, const Nodes& nodes) {
  Nodes references(nodes.size(), ground);
  if (!recorder.to || recorder.to->name == "ground") return references;
  const Nodes others = conductors_of(assembly, *recorder.to).nodes;
  if (others == nodes) recorder.to->refuse("that is the recorder's own terminal");
  if (others.size() > nodes.size())
    recorder.to->refuse("the recorder is on one conductor; name one phase of that bus");
  for (std::size_t k = 0; k < nodes.size(); ++k) references[k] = others[k % others.size()];
  return references;
}

// `probe_at(k)` gives the probe of the conductor with that number.
template <class ProbeAt>
void add_channels(Wiring& wiring, Circuit& circuit, const Conductors& conductors,
                  std::string_view unit, const ProbeAt& probe_at) {
  const auto& names = unit == "V" ? voltage_channels : current_channels;
  for (std::size_t k = 0; k < conductors.nodes.size(); ++k) {
    wiring.channels.push_back(
        {std::string(names.at(conductors.first_phase + k)), std::string(unit), {}});
    wiring.probes.push_back(add_probe(circuit, probe_at(k)));
  }
}

Wiring wire_fault(const Reference& fault, Assembly& assembly) {
  const auto point = assembly.fault_points.find(fault.name);
  if (point == assembly.fault_points.end())
    fault.refuse("no fault has that name" + suggestion(fault.name, assembly.fault_points));
  const Nodes& nodes = point->second;
  if (nodes.empty())
    fault.refuse("a recorder at a fault of the kind none must be in every case of the study");
  const PartIndex part = part_named(assembly.circuit, fault);
  Wiring wiring;
  add_channels(wiring, assembly.circuit, {nodes}, "V",
               [&](std::size_t k) { return VoltageProbe{between(nodes[k], ground)}; });
  add_channels(wiring, assembly.circuit, {nodes}, "A", [&](std::size_t k) {
    return CurrentProbe{nodes[k], {part}};
  });
  return wiring;
}

// The nodes that the part shares with other parts. No current enters it anywhere else.
Nodes terminals_of(const Circuit& circuit, PartIndex part) {
  std::vector<std::array<bool, 2>> is_used(circuit.nodes.size());  // By others, and by the part.
  const auto mark = [&](PartIndex user, const Port& port) {
    for (const Term& term : port) is_used[term.index].at(user == part ? 1 : 0) = true;
  };
  const auto mark_all = [&](const auto& primitives) {
    for (const auto& primitive : primitives) mark(primitive.part, primitive.port);
  };
  mark_all(circuit.resistors);
  mark_all(circuit.inductors);
  mark_all(circuit.capacitors);
  mark_all(circuit.switches);
  mark_all(circuit.sources);
  for (const DelayLine& line : circuit.lines) {
    for (const Port& end : line.ends) mark(line.part, end);
  }
  Nodes terminals;
  for (Node node = 0; node < is_used.size(); ++node) {
    if (is_used[node][0] && is_used[node][1]) terminals.push_back(node);
  }
  return terminals;
}

Wiring wire_power(const Reference& component, Assembly& assembly) {
  Circuit& circuit = assembly.circuit;
  const PartIndex part = part_named(circuit, component);
  if (const auto found = assembly.routes.find(component.name); found != assembly.routes.end()) {
    const LineRoute& route = found->second;
    if (route.is_second_circuit || (route.line != nullptr && route.line->coupling))
      component.refuse("that line is coupled to another, and their powers cannot be separated");
  }
  Wiring wiring{{{"power", "W", {}}, {"energy", "J", {}}}, {}, true};
  for (const Node node : terminals_of(circuit, part)) {
    wiring.probes.push_back(add_probe(circuit, VoltageProbe{between(node, ground)}));
    wiring.probes.push_back(add_probe(circuit, CurrentProbe{node, {part}}));
  }
  return wiring;
}

Wiring wire_bus(const Recorder& recorder, Assembly& assembly) {
  const Conductors conductors = conductors_of(assembly, recorder.bus);
  const Nodes& nodes = conductors.nodes;
  const Nodes references = references_of(assembly, recorder, nodes);
  Wiring wiring;
  wiring.channels.reserve(2 * nodes.size());
  add_channels(wiring, assembly.circuit, conductors, "V", [&](std::size_t k) {
    return VoltageProbe{recorder.sensor ? sensor_output(assembly.sensors, "voltage", recorder,
                                                        *recorder.sensor, nodes[k])
                                        : between(nodes[k], references[k])};
  });
  if (const auto ratio =
          recorder.sensor ? assembly.sensors.at(recorder.sensor->name).ratio : std::nullopt) {
    mark_secondary(wiring, "V", {*ratio, 1});
  }
  if (const auto& name = recorder.current_sensor) {
    add_channels(wiring, assembly.circuit, conductors, "A", [&](std::size_t k) {
      const Node node = nodes[k];
      if (recorder.line) static_cast<void>(line_parts(assembly, recorder, *recorder.line, node));
      return VoltageProbe{
          sensor_output(assembly.current_sensors, "current", recorder, *name, node)};
    });
    mark_secondary(wiring, "A", assembly.current_sensors.at(name->name).ratio);
    return wiring;
  }
  const std::optional<Reference>& carrier = recorder.line ? recorder.line : recorder.through;
  if (!carrier) return wiring;
  add_channels(wiring, assembly.circuit, conductors, "A", [&](std::size_t k) {
    const Node node = nodes[k];
    return CurrentProbe{node, recorder.line || assembly.routes.contains(carrier->name)
                                  ? line_parts(assembly, recorder, *carrier, node)
                                  : std::vector{part_at(assembly, recorder, *carrier)}};
  });
  return wiring;
}

}  // namespace

PartIndex part_named(const Circuit& circuit, const Reference& name) {
  const std::vector<Part>& parts = circuit.parts;
  const auto part = std::ranges::find(parts, name.name, &Part::name);
  if (part != parts.end()) return static_cast<PartIndex>(part - parts.begin());
  std::vector<std::string_view> names;
  names.reserve(parts.size());
  for (const Part& each : parts) names.emplace_back(each.name);
  name.refuse("no component has that name" + suggestion(name.name, names));
}

Wiring wire(const Recorder& recorder, Assembly& assembly) {
  if (recorder.subject == Recorder::Subject::fault) return wire_fault(recorder.bus, assembly);
  if (recorder.subject == Recorder::Subject::power) return wire_power(recorder.bus, assembly);
  const bool has_signals = recorder.subject == Recorder::Subject::signals;
  if (has_signals && !assembly.signals.contains(recorder.bus.name))
    recorder.bus.refuse("no generator or inverter has that name" +
                        suggestion(recorder.bus.name, assembly.signals));
  if (!has_signals && recorder.probes.empty()) return wire_bus(recorder, assembly);
  Wiring wiring;
  for (const auto& [channel, probe] :
       has_signals ? assembly.signals.at(recorder.bus.name) : recorder.probes) {
    wiring.channels.push_back(channel);
    wiring.probes.push_back(add_probe(assembly.circuit, probe));
  }
  return wiring;
}

}  // namespace bewley
