#include "simulation/flow/flow_nodes.hpp"

#include <boost/pending/disjoint_sets.hpp>
#include <map>

namespace bewley {
namespace {

// Per unknown, the factor that turns the first guesses of its island; zero if the island is dead.
std::vector<Complex> island_turns(const FlowProblem& problem) {
  const std::size_t count = problem.injected.size();
  boost::disjoint_sets_with_storage<> islands(count);
  for (const auto& entry : problem.admittances) islands.union_set(entry.row, entry.column);
  for (const FlowBus& bus : problem.buses) {
    for (const ComplexTerm& term : bus.weights) islands.union_set(bus.weights[0].index, term.index);
  }
  std::vector<Complex> turns(count);
  for (std::size_t k = 0; k < count; ++k) {
    if (problem.injected[k] != 0.0) turns[islands.find_set(k)] = 1;
  }
  for (const FlowDevice& device : problem.devices) {
    const FlowBus& bus = problem.buses[device.bus];
    if (device.type == FlowType::slack && !bus.weights.empty())
      turns[islands.find_set(bus.weights[0].index)] =
          std::polar(1.0, device.angle - std::arg(bus.start));
  }
  for (std::size_t k = 0; k < count; ++k) turns[k] = turns[islands.find_set(k)];
  return turns;
}

}  // namespace

FlowNodes::FlowNodes(const FlowProblem& problem) {
  const std::vector<Complex> turns = island_turns(problem);
  for (const Complex turn : turns) is_live.push_back(turn != 0.0);
  std::map<std::vector<std::size_t>, std::size_t> by_unknowns;
  for (const FlowBus& bus : problem.buses) {
    std::vector<std::size_t> unknowns;
    unknowns.reserve(bus.weights.size());
    for (const ComplexTerm& term : bus.weights) unknowns.push_back(term.index);
    first_joined.push_back(by_unknowns.try_emplace(unknowns, first_joined.size()).first->second);
  }
  std::map<std::size_t, std::size_t> numbers;
  for (std::size_t k = 0; k < problem.devices.size(); ++k) {
    const FlowDevice& device = problem.devices[k];
    const FlowBus& bus = problem.buses[device.bus];
    if (bus.weights.empty() || !is_live[bus.weights[0].index]) continue;
    const auto [entry, is_new] = numbers.try_emplace(first_joined[device.bus], all.size());
    if (is_new)
      all.push_back({.bus = device.bus, .start = bus.start * turns[bus.weights[0].index]});
    FlowNode& node = all[entry->second];
    node.devices.push_back(k);
    if (device.type == FlowType::pq) continue;
    for (std::size_t end = 0; end < 2; ++end)
      node.reactive_limits.at(end) += device.reactive_limits.at(end);
    if (node.is_slack || (node.regulator && device.type == FlowType::pv)) continue;
    node.regulator = k;
    node.is_slack = device.type == FlowType::slack;
    if (!device.regulated) node.start *= device.voltage / std::abs(node.start);
  }
}

}  // namespace bewley
