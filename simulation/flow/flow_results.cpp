#include "simulation/flow/flow_results.hpp"

#include "simulation/flow/bus_levels.hpp"
#include "simulation/flow/network_flow.hpp"
#include "solver/phasor/phasor_solution.hpp"

namespace bewley {
namespace {

// Numbers come in their own order, and before words.
bool comes_before(const FlowResults::Bus& first, const FlowResults::Bus& second) {
  const auto key = [](const std::string& name) {
    return std::pair(try_number(name).value_or(HUGE_VAL), std::string_view(name));
  };
  return key(first.name) < key(second.name);
}

// The power from one terminal into one component.
struct PowerProbe {
  PartIndex part = 0;
  std::string bus;
  Nodes nodes;
  std::size_t first_probe = 0;

  [[nodiscard]] Complex in(const PhasorSolution& solution) const {
    Complex power;
    for (std::size_t k = 0; k < nodes.size(); ++k)
      power += solution.voltages[nodes[k]] * std::conj(solution.probes[first_probe + k]) / 2.0;
    return power;
  }
};

std::vector<Reference> terminals_of(const Model& model) {
  if (const auto* const line = std::get_if<Line>(&model)) return {line->from, line->to};
  if (const auto* const transformer = std::get_if<PowerTransformer>(&model))
    return {transformer->windings[0].bus, transformer->windings[1].bus};
  if (const auto* const source = std::get_if<PowerSource>(&model)) return {source->bus};
  if (const auto* const generator = std::get_if<Generator>(&model)) return {generator->bus};
  if (const auto* const inverter = std::get_if<Inverter>(&model)) return {inverter->bus};
  if (const auto* const load = std::get_if<Load>(&model)) return {load->bus};
  if (const auto* const feeder = std::get_if<Feeder>(&model)) return {feeder->bus};
  return {};
}

std::vector<PowerProbe> add_power_probes(const Network& network, Assembly& assembly) {
  std::vector<PowerProbe> all;
  for (PartIndex part = 0; part < network.components.size(); ++part) {
    const auto route = assembly.routes.find(network.components[part].part.name);
    for (const Reference& terminal : terminals_of(network.components[part].model)) {
      const auto [bus, phase] = split_terminal(terminal.name);
      if (is_ground(bus)) continue;
      const Nodes& nodes = assembly.buses.find(bus)->second.nodes;
      all.push_back({part, std::string(bus), phase ? Nodes{nodes[*phase]} : nodes,
                     assembly.circuit.probes.size()});
      for (const Node node : all.back().nodes)
        assembly.circuit.probes.emplace_back(CurrentProbe{
            node, route == assembly.routes.end() ? std::vector{part} : route->second.parts});
    }
  }
  return all;
}

// A bus that lacks phases is taken as if those phases were like the others.
FlowResults::Bus bus_result(const std::string& name, const Bus& bus, const BusLevel& level,
                            const PhasorSolution& solution) {
  Complex sum;
  double phases = 0;
  for (std::size_t k = 0; k < bus.nodes.size(); ++k) {
    if (!bus.phases.at(k)) continue;
    sum += solution.voltages[bus.nodes[k]] * phase_turn(k);
    ++phases;
  }
  const double volts =
      std::abs(sum) / phases * std::sqrt(static_cast<double>(bus.nodes.size()) / 2);
  return {.name = name,
          .per_unit = level.voltage > 0 ? std::optional(volts / level.voltage) : std::nullopt,
          .voltage = volts,
          .angle = sum == 0.0 ? 0 : std::arg(sum * std::polar(1.0, -level.shift)),
          .shift = level.shift};
}

}  // namespace

FlowResults flow_results(Network network) {
  const FlowLog log = solve_load_flow(network);
  Assembly assembly = assemble(network, {}, unstepped);
  const std::vector<PowerProbe> probes = add_power_probes(network, assembly);
  ModelCache cache({.is_shared = false});
  const PhasorSolution solution = solve_at(assembly.circuit, network.frequency.value(),
                                           assembly.circuit.initially_closed(), cache);
  ByName<FlowResults::Bus> buses;
  for (const auto& [name, level] : bus_levels(network, assembly))
    buses[name] = bus_result(name, assembly.buses.at(name), level, solution);
  FlowResults results{
      .iterations = log.iterations, .mismatch = log.mismatch, .notes = assembly.notes};
  for (std::size_t k = 0; k < probes.size(); ++k) {
    const PowerProbe& probe = probes[k];
    const auto& [part, model] = network.components[probe.part];
    const Dispatch* const dispatch = dispatch_of(model);
    if (std::holds_alternative<Load>(model) || std::holds_alternative<Feeder>(model)) {
      buses[probe.bus].load += probe.in(solution);
    } else if (terminals_of(model).size() == 1) {
      buses[probe.bus].generation -= probe.in(solution);
      results.sources.push_back({part.name, probe.bus,
                                 dispatch == nullptr ? std::nullopt : std::optional(dispatch->type),
                                 -probe.in(solution), log.at_limit.contains(probe.part)});
    } else if (k > 0 && probes[k - 1].part == probe.part) {
      results.branches.push_back({part.name,
                                  {probes[k - 1].bus, probe.bus},
                                  {probes[k - 1].in(solution), probe.in(solution)}});
    }
  }
  for (auto& entry : buses) results.buses.push_back(std::move(entry.second));
  std::ranges::sort(results.buses, comes_before);
  return results;
}

}  // namespace bewley
