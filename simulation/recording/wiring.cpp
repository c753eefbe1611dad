#include "simulation/recording/wiring.hpp"

#include <fmt/format.h>

#include <algorithm>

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
  const std::vector<Part>& parts = assembly.circuit.parts;
  const auto part = std::ranges::find(parts, name.name, &Part::name);
  if (part == parts.end()) {
    std::vector<std::string_view> names;
    names.reserve(parts.size());
    for (const Part& each : parts) names.emplace_back(each.name);
    name.refuse("no component has that name" + suggestion(name.name, names));
  }
  const Bus& bus = assembly.buses.find(split_terminal(recorder.bus.name).bus)->second;
  if (std::ranges::count(bus.users, name.name) == 0) {
    name.refuse(fmt::format("it is not joined to bus \"{}\"", recorder.bus.name));
  }
  return static_cast<PartIndex>(part - parts.begin());
}

}  // namespace

Wiring wire(const Recorder& recorder, Assembly& assembly) {
  Wiring wiring;
  for (const auto& [channel, probe] : recorder.probes) {
    wiring.channels.push_back(channel);
    wiring.probes.push_back(add_probe(assembly.circuit, probe));
  }
  if (!recorder.probes.empty()) return wiring;
  const std::string_view bus_name = split_terminal(recorder.bus.name).bus;
  const std::optional<std::size_t> only_phase = split_terminal(recorder.bus.name).phase;
  const auto bus = assembly.buses.find(bus_name);
  if (bus == assembly.buses.end()) {
    recorder.bus.refuse("no component is joined to such a bus" +
                        suggestion(bus_name, assembly.buses));
  }
  const Nodes& nodes = bus->second.nodes;
  if (only_phase && nodes.size() == 1) recorder.bus.refuse("that bus has one phase");

  wiring.channels.reserve(2 * nodes.size());
  const auto add_channels = [&](const auto& names, const char* unit, auto probe_at) {
    for (std::size_t phase = 0; phase < nodes.size(); ++phase) {
      if (only_phase.value_or(phase) != phase) continue;
      wiring.channels.push_back({std::string(names.at(phase)), unit, {}});
      wiring.probes.push_back(add_probe(assembly.circuit, probe_at(nodes[phase])));
    }
  };
  add_channels(voltage_channels, "V", [&](Node node) {
    return VoltageProbe{recorder.sensor ? sensor_output(assembly.sensors, "voltage", recorder,
                                                        *recorder.sensor, node)
                                        : between(node, ground)};
  });
  if (const auto ratio =
          recorder.sensor ? assembly.sensors.at(recorder.sensor->name).ratio : std::nullopt) {
    mark_secondary(wiring, "V", {*ratio, 1});
  }
  if (const auto& name = recorder.current_sensor) {
    add_channels(current_channels, "A", [&](Node node) {
      if (recorder.line) static_cast<void>(line_parts(assembly, recorder, *recorder.line, node));
      return VoltageProbe{
          sensor_output(assembly.current_sensors, "current", recorder, *name, node)};
    });
    mark_secondary(wiring, "A", assembly.current_sensors.at(name->name).ratio);
    return wiring;
  }
  const std::optional<Reference>& carrier = recorder.line ? recorder.line : recorder.through;
  if (!carrier) return wiring;
  add_channels(current_channels, "A", [&](Node node) {
    return CurrentProbe{node, recorder.line || assembly.routes.contains(carrier->name)
                                  ? line_parts(assembly, recorder, *carrier, node)
                                  : std::vector{part_at(assembly, recorder, *carrier)}};
  });
  return wiring;
}

}  // namespace bewley
