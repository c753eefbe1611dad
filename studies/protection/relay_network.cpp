#include "studies/protection/relay_network.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

namespace bewley {

RelayNetwork::RelayNetwork(Scenario scenario)
    : RelayGrid(scenario.network), scenario_(std::move(scenario)) {
  for (const Relay& relay : scenario_.protection.relays) static_cast<void>(set(relay));
}

SetRelay RelayNetwork::relay_at(const Grid::Line& line, const std::string& bus) const {
  for (const Relay& relay : scenario_.protection.relays) {
    if (relay.line.name == line.name && joined(relay.bus.name) == bus) return set(relay);
  }
  return set({bus + ':' + line.name, {bus}, {line.name}, scenario_.protection.rules});
}

std::vector<SetRelay> RelayNetwork::chosen_relays(std::span<const Reference> names) const {
  std::vector<SetRelay> relays;
  for (const Reference& name : names) relays.push_back(find(name));
  for (const Relay& relay : scenario_.protection.relays) {
    if (names.empty()) relays.push_back(set(relay));
  }
  return relays;
}

std::vector<SetRelay> RelayNetwork::all_relays() const {
  std::vector<SetRelay> relays;
  for (const Grid::Line& line : grid().lines)
    relays.insert(relays.end(), {relay_at(line, line.from), relay_at(line, line.to)});
  return relays;
}

SetRelay RelayNetwork::find(const Reference& name) const {
  std::vector<std::string_view> names;
  for (const Relay& relay : scenario_.protection.relays) {
    if (relay.name == name.name) return set(relay);
    names.emplace_back(relay.name);
  }
  const std::size_t colon = name.name.rfind(':');
  if (colon == std::string::npos)
    name.refuse("it must be BUS:LINE or a relay's name" +
                (names.empty() ? "" : suggestion(name.name, names)));
  const SetRelay plain = set({name.name,
                              {name.name.substr(0, colon), "the relay's bus", name.place},
                              {name.name.substr(colon + 1), "the relay's line", name.place},
                              scenario_.protection.rules});
  return relay_at(*plain.line, plain.bus);
}

// A fault at the end of a next line is on that line, as it is for a recorder.
RelayNetwork::Response RelayNetwork::respond(Fault fault, const LinePlace& place,
                                             std::initializer_list<const SetRelay*> relays) const {
  fault.line = Reference{place.line->name};
  fault.distance =
      place.line->length * (place.from == place.line->from ? place.share : 1 - place.share);
  const std::vector<std::size_t>& phases = fault.phases;
  const FaultKind kind{phases.size(), phases.size() == 2 ? 3 - phases[0] - phases[1] : phases[0]};
  FaultCalculation calculation(scenario_.network, with_fault(scenario_.events, fault), &models_);
  for (const SetRelay* const set : relays) {
    const Line& line = *scenario_.network.find_line(set->line->name);
    calculation.attach({set->relay.name, set->bus == set->line->from ? line.from : line.to,
                        Reference{set->line->name}});
  }
  calculation.solve();
  Response response{calculation.fault_current().largest() / std::numbers::sqrt2};
  for (const SetRelay* const set : relays) {
    const FaultPhasors measured = calculation.phasors(response.readings.size());
    response.readings.push_back({apparent_impedance(measured, kind, residual_factor(*set->line)),
                                 measured.during.current.largest() / std::numbers::sqrt2});
  }
  return response;
}

}  // namespace bewley
