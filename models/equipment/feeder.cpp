#include "models/equipment/feeder.hpp"

#include <fmt/format.h>

#include <limits>
#include <numbers>
#include <random>

#include "models/equipment/load.hpp"

namespace bewley {
namespace {

template <class Value>
std::vector<Value> of_phases(const FeederBus& bus, const auto& all) {
  std::vector<Value> present;
  for (std::size_t k = 0; k < 3; ++k) {
    if (bus.phases.at(k)) present.push_back(all[k]);
  }
  return present;
}

Matrix matrix_of(const FeederBus& bus, const PhaseMatrix& matrix) {
  Matrix present;
  for (const auto& row : of_phases<std::array<double, 3>>(bus, matrix))
    present.push_back(of_phases<double>(bus, row));
  return present;
}

void add_section(Assembly& assembly, PartIndex part, const FeederBus& bus, const LineRoute& route) {
  Circuit& circuit = assembly.circuit;
  const Matrix resistance = matrix_of(bus, bus.resistance);
  const Matrix inductance = matrix_of(bus, bus.inductance);
  const Matrix capacitance = matrix_of(bus, bus.capacitance);
  if (!is_passive(resistance) || !is_passive(inductance) || !is_passive(capacitance)) {
    circuit.refuse(
        part,
        fmt::format("would create energy in section {}: a mutual value is too large", bus.section));
  }
  const std::vector<SeriesMode> series = series_modes(resistance, inductance);
  std::vector<SeriesMode> shunt;
  if (bus.capacitance != PhaseMatrix{}) shunt = series_modes(capacitance, capacitance);
  for (std::size_t k = 1; k < route.points.size(); ++k) {
    if (route.is_cut_before(k)) continue;
    const auto& [start, from] = route.points[k - 1];
    const auto& [end, to] = route.points[k];
    const double share = bus.length > 0 ? (end - start) / bus.length : 1;
    assembly.add_coupled_series(part, of_phases<Port>(bus, between(from, to)), series, share);
    for (const SeriesMode& mode : shunt) {
      for (const Nodes* const nodes : {&from, &to}) {
        circuit.add_capacitance(part,
                                modal_port(of_phases<Port>(bus, to_ground(*nodes)), mode.shares),
                                mode.resistance * share / 2);
      }
    }
  }
}

}  // namespace

Feeder Feeder::read(const Field& field, const Context& context) {
  field.allow({"type", "bus", "load_scale", "load_error", "load_seed"}, feeder_data_keys);
  const double frequency = context.angular_frequency(field["sections"]) / (2 * std::numbers::pi);
  Feeder feeder{field["bus"].reference(), std::make_shared<const FeederData>(
                                              read_feeder_data(field, frequency, context.tables))};
  feeder.load_scale =
      field.find_real("load_scale", Dimension::none, Sign::not_negative).value_or(1);
  feeder.load_error =
      field.find_real("load_error", Dimension::none, Sign::not_negative).value_or(0);
  if (feeder.load_error > 1) field["load_error"].refuse("it is a share; write it as 20 % or 0.2");
  if (const auto seed = field.find("load_seed")) {
    feeder.load_seed =
        static_cast<std::uint64_t>(seed->integer(0, std::numeric_limits<std::int64_t>::max()));
  }
  return feeder;
}

// For a phase that a section lacks, its bus holds the parent's node as an unused placeholder.
void Feeder::declare(Assembly& assembly, PartIndex part) const {
  if (is_ground(bus.name)) bus.refuse("a feeder there would have no voltage");
  const std::string& name = assembly.circuit.parts[part].name;
  const Nodes head = assembly.connect(bus, 3);
  assembly.routes[name] = {data->buses[data->farthest()].distance, {{0, head}}, {part}};
  assembly.routes[name].buses[0] = head;
  FeederRoutes& routes = assembly.feeders[name] = {data, {{0, {{0, head}}}}};
  for (const FeederBus& next : std::span(data->buses).subspan(1)) {
    const std::string address = name + '/' + next.name;
    const Nodes from = routes.sections[next.parent].points.back().nodes;
    Nodes to = from;
    for (std::size_t k = 0; k < 3; ++k) {
      if (next.phases.at(k)) to[k] = assembly.circuit.add_node(address + '.' + "abc"[k]);
    }
    if (!assembly.buses.try_emplace(address, Bus{to, bus, {name}, next.phases}).second)
      assembly.circuit.refuse(part, fmt::format("has a bus \"{}\", which exists already", address));
    routes.sections.push_back({next.length, {{0, from}, {next.length, to}}, {}, next.phases});
  }
}

void Feeder::expand(Assembly& assembly, PartIndex part) const {
  const FeederRoutes& routes = assembly.feeders.at(assembly.circuit.parts[part].name);
  std::mt19937_64 signs(load_seed);
  const LoadArm arm{part, 2 * std::numbers::pi * data->frequency};
  for (std::size_t number = 0; number < data->buses.size(); ++number) {
    const FeederBus& next = data->buses[number];
    if (number > 0) add_section(assembly, part, next, routes.sections[number]);
    const Nodes& nodes = routes.sections[number].points.back().nodes;
    const double scale = load_scale * (signs() % 2 == 0 ? 1 + load_error : 1 - load_error);
    for (std::size_t k = 0; k < 3; ++k) {
      arm.add(assembly, nodes[k], nodes[(k + 1) % 3], scale * next.delta.at(k));
      arm.add(assembly, nodes[k], ground, scale * next.star.at(k));
    }
  }
}

}  // namespace bewley
