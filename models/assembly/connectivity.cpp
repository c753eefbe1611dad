#include "models/assembly/connectivity.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace bewley {
namespace {

std::string similar_buses(const Assembly& assembly, const std::string& name) {
  ByName<Bus> others = assembly.buses;
  others.erase(name);
  return suggestion(name, others);
}

void refuse_dead_buses(const Assembly& assembly, const std::vector<Node>& unfed) {
  const auto is_unfed = [&unfed](Node node) { return std::ranges::binary_search(unfed, node); };
  for (const auto& [name, bus] : assembly.buses) {
    if (std::ranges::all_of(bus.nodes, is_unfed)) {
      bus.first_use.refuse("that bus floats: nothing joins it to a source" +
                           similar_buses(assembly, name));
    }
  }
}

// Calls `report` with each bus that floats and its first floating node.
template <class Report>
void find_floating_buses(const Assembly& assembly, const std::vector<Node>& floating,
                         Report report) {
  for (const auto& entry : assembly.buses) {
    const Bus& bus = entry.second;
    const auto node = std::ranges::find_if(
        bus.nodes, [&floating](Node each) { return std::ranges::binary_search(floating, each); });
    if (node != bus.nodes.end()) report(bus, assembly.circuit.nodes[*node]);
  }
}

}  // namespace

void check_connectivity(Assembly& assembly, const Companion& companion, ModelCache& cache) {
  if (assembly.buses.empty()) return;
  const std::vector<Switch>& switches = assembly.circuit.switches;
  std::vector<bool> always_closed;
  always_closed.reserve(switches.size());
  for (const Switch& contact : switches) {
    always_closed.push_back(contact.initially_closed && contact.operations.empty());
  }
  refuse_dead_buses(assembly, cache.unfed_nodes(companion, always_closed));

  // If nothing floats when all switches that can open are open, nothing ever floats.
  const std::size_t earlier_notes = assembly.notes.size();
  find_floating_buses(assembly, cache.floating_nodes(companion, always_closed),
                      [&](const Bus& bus, const std::string& node) {
                        assembly.notes.push_back(bus.first_use.place.label(
                            fmt::format("node {} floats while switches are open; one "
                                        "node of its part then keeps its last voltage",
                                        node)));
                      });
  if (assembly.notes.size() > earlier_notes) {
    find_floating_buses(assembly,
                        cache.floating_nodes(companion, std::vector<bool>(switches.size(), true)),
                        [](const Bus& bus, const std::string& node) {
                          bus.first_use.refuse(fmt::format(
                              "node {} floats: it has no path to ground, so no voltage", node));
                        });
  }

  // An open line end is also a bus with one user, so only the buses of sources are checked.
  if (assembly.buses.size() < 2) return;
  for (const auto& [name, bus] : assembly.buses) {
    const auto owns_bus = [&, &users = bus.users](const Source& source) {
      return users[0] == assembly.circuit.parts[source.part].name;
    };
    if (bus.users.size() == 1 && std::ranges::any_of(assembly.circuit.sources, owns_bus)) {
      bus.first_use.refuse("that bus floats: nothing else is joined to it" +
                           similar_buses(assembly, name));
    }
  }
}

}  // namespace bewley
