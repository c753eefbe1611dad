#include "models/assembly/assembly.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace bewley {
namespace {

Nodes add_nodes(Circuit& circuit, const std::string& name, std::size_t phases) {
  if (phases == 1) return {circuit.add_node(name)};
  return {circuit.add_node(name + ".a"), circuit.add_node(name + ".b"),
          circuit.add_node(name + ".c")};
}

std::string inner_name(const Circuit& circuit, PartIndex part, std::string_view label) {
  return circuit.parts[part].name + ':' + std::string(label);
}

}  // namespace

std::vector<Port> between(const Nodes& from, const Nodes& to) {
  std::vector<Port> ports;
  ports.reserve(from.size());
  for (std::size_t k = 0; k < from.size(); ++k) ports.push_back(between(from[k], to[k]));
  return ports;
}

std::vector<Port> to_ground(const Nodes& nodes) {
  return between(nodes, Nodes(nodes.size(), ground));
}

Nodes Assembly::connect(const Reference& terminal, std::size_t phases, Phases used) {
  const auto [name, phase] = split_terminal(terminal.name);
  if (is_ground(name)) return {Nodes(phases, ground)};
  if (phase && phases != 1) terminal.refuse("that is one phase, and the component has three");
  const std::size_t wanted = phase ? 3 : phases;
  if (!buses.contains(name) && feeders.contains(name.substr(0, name.find('/'))) &&
      name.find('/') != std::string_view::npos) {
    terminal.refuse("the feeder has no such bus beyond its head" + suggestion(name, buses));
  }
  const auto [entry, is_new] = buses.try_emplace(std::string(name));
  Bus& bus = entry->second;
  if (is_new) bus = {add_nodes(circuit, entry->first, wanted), terminal};
  if (bus.nodes.size() != wanted) {
    terminal.refuse(wanted == 1
                        ? fmt::format("{} made that a three-phase bus; name one phase, as in {}.a",
                                      bus.first_use.path, name)
                        : fmt::format("{} made that a single-phase bus", bus.first_use.path));
  }
  for (std::size_t k = 0; k < 3; ++k) {
    if ((phase ? k == *phase : used.at(k)) && !bus.phases.at(k))
      terminal.refuse(fmt::format("that bus has no phase {}", "ABC"[k]));
  }
  bus.users.push_back(terminal.path.substr(0, terminal.path.find('.')));
  return phase ? Nodes{bus.nodes[*phase]} : bus.nodes;
}

std::vector<Port> Assembly::connect_across(const Reference& from, const Reference& to,
                                           std::size_t phases) {
  const Nodes first = connect(from, phases);
  const Nodes second = connect(to, phases);
  if (first == second) from.refuse("so is its other end");
  return between(first, second);
}

Node Assembly::inner_node(PartIndex part, std::string_view label) {
  return circuit.add_node(inner_name(circuit, part, label));
}

Nodes Assembly::inner_nodes(PartIndex part, std::string_view label, std::size_t phases) {
  return add_nodes(circuit, inner_name(circuit, part, label), phases);
}

LineRoute& Assembly::route(const Reference& line) {
  const auto found = routes.find(line.name);
  if (found == routes.end()) line.refuse("no line has that name" + suggestion(line.name, routes));
  return found->second;
}

Nodes Assembly::tap(LineRoute& line, double distance, PartIndex part) {
  constexpr double same_place = 1e-3;  // m
  line.parts.push_back(part);
  const auto next = std::ranges::find_if(line.points, [&](const LineRoute::Point& point) {
    return point.distance > distance - same_place;
  });
  if (next->distance < distance + same_place) return next->nodes;
  Nodes nodes = next->nodes;
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    if (line.phases.at(k))
      nodes[k] = inner_node(part, nodes.size() == 1 ? "line" : std::string("line.") + "abc"[k]);
  }
  return line.points.insert(next, {distance, nodes})->nodes;
}

std::array<Nodes, 2> Assembly::cut(LineRoute& line, double distance, PartIndex part,
                                   Phases phases) {
  const Nodes tapped = tap(line, distance, part);
  auto point = std::ranges::find(line.points, tapped, &LineRoute::Point::nodes);
  while (std::next(point)->distance == point->distance) ++point;  // Another fault has cut it here.
  std::array sides{point->nodes, point->nodes};
  for (std::size_t k = 0; k < tapped.size(); ++k) {
    if (phases.at(k)) sides[1][k] = inner_node(part, std::string("beyond.") + "abc"[k]);
  }
  line.points.insert(std::next(point), {point->distance, sides[1]});
  return sides;
}

std::optional<OperatingPoint> Assembly::operating_point(PartIndex part) const {
  if (!operating_points) return std::nullopt;
  OperatingPoint point = operating_points->at(part);
  point.voltage *= std::polar(1.0, source_angle);
  return point;
}

void Assembly::add_balanced_series(PartIndex part, std::span<const Port> conductors,
                                   const SeriesImpedance& positive, const SeriesImpedance& zero) {
  std::vector<Port> modes = balanced_modes(conductors);
  for (std::size_t k = 0; k < modes.size(); ++k) {
    if (modes[k].empty()) continue;  // An example is the zero sequence between two deltas.
    const SeriesImpedance& impedance = k == ground_mode_index ? zero : positive;
    circuit.add_series(part, std::move(modes[k]), impedance.resistance, impedance.inductance);
  }
}

void Assembly::add_coupled_series(PartIndex part, std::span<const Port> conductors,
                                  std::span<const SeriesMode> modes, double scale) {
  for (const SeriesMode& mode : modes) {
    circuit.add_series(part, modal_port(conductors, mode.shares), mode.resistance * scale,
                       mode.inductance * scale);
  }
}

void Assembly::note(PartIndex part, std::string_view text) {
  const Part& owner = circuit.parts[part];
  std::string labelled = owner.place.label(owner.name + ' ' + std::string(text));
  if (std::ranges::find(notes, labelled) == notes.end()) notes.push_back(std::move(labelled));
}

}  // namespace bewley
