#include "simulation/protection/tripping_relays.hpp"

#include <fmt/format.h>

#include "models/protection/trip_logic.hpp"
#include "simulation/protection/relay_grid.hpp"

namespace bewley {
namespace {

using protection::Permission;

std::vector<std::size_t> contacts_of(const Reference& breaker, const Network& network,
                                     const Circuit& circuit) {
  ByName<PartIndex> breakers;
  for (PartIndex part = 0; part < network.components.size(); ++part) {
    const auto* const gear = std::get_if<Switchgear>(&network.components[part].model);
    if (gear != nullptr && gear->flashover == 0 && gear->phases == 3)
      breakers[network.components[part].part.name] = part;
  }
  const auto found = breakers.find(breaker.name);
  if (found == breakers.end())
    breaker.refuse("no three-phase breaker has that name" + suggestion(breaker.name, breakers));
  std::vector<std::size_t> contacts;
  for (std::size_t k = 0; k < circuit.switches.size(); ++k) {
    if (circuit.switches[k].part == found->second) contacts.push_back(k);
  }
  return contacts;
}

// The relay has the voltages of its own bus, which may lie before the breaker or behind it.
void add_relay(const SetRelay& set, const Network& network, const ByName<Permission>& permissions,
               control::CircuitWriter& writer) {
  const Relay& relay = set.relay;
  const Tripping& tripping = relay.tripping.value();
  const double frequency = network.frequency.value();
  Assembly& assembly = writer.assembly();
  const PartIndex part = assembly.circuit.add_part(relay.name, relay.bus.place);
  if (const double longest = 1 / (frequency * protection::samples_per_cycle);
      assembly.step > longest)
    assembly.circuit.refuse(
        part, "needs a time.step of at most " + format_quantity(longest, Dimension::time));
  std::optional<Permission> received;
  if (const std::optional<Reference>& other = tripping.permission) {
    if (!permissions.contains(other->name) || other->name == relay.name)
      other->refuse("no other relay has that name");
    received = permissions.at(other->name);
  }
  const LineRoute& route = assembly.route(relay.line);
  const Complex impedance = set.line->positive;
  if (std::abs(set.plan.zones[1].reach) < std::abs(impedance))
    assembly.note(part, "has a zone 2 that is shorter than its line; give it a \"reach\"");
  const auto voltages = control::ThreePhaseMeter::of_voltages(
      writer, assembly.buses.at(relay.bus.name).nodes, frequency);
  const auto currents = control::ThreePhaseMeter::of_currents(
      writer, route.buses.at(set.bus == set.line->from ? 0 : 1), route.parts, frequency);
  constexpr double highest_x_over_r = 50;
  const protection::PhasorFilter filter(
      writer, voltages, currents, frequency,
      std::min(highest_x_over_r, impedance.imag() / impedance.real()));
  const protection::DistanceSettings settings{set.plan.zones, relay.characteristic,
                                              residual_factor(*set.line), tripping.minimum_current,
                                              frequency};
  const protection::DistanceElements elements(writer, settings);
  const protection::TripLogic logic(writer, part, tripping, settings,
                                    contacts_of(tripping.breaker, network, assembly.circuit));
  writer.append(control::Stage::start_controls, [&] {
    filter.start();
    elements.start(voltages.steady);
  });
  writer.append(control::Stage::controls, [&] {
    filter.advance([&](const protection::MeasuredPhasors& measured) {
      logic.decide(elements.detect(measured, logic.watch_breaker()), permissions.at(relay.name),
                   received);
    });
  });
}

}  // namespace

void add_tripping_relays(const Scenario& scenario, Assembly& assembly) {
  const std::vector<Relay>& relays = scenario.protection.relays;
  if (std::ranges::none_of(relays, [](const Relay& relay) { return relay.tripping.has_value(); }))
    return;
  const RelayGrid grid(scenario.network);
  control::CircuitWriter writer(assembly);
  ByName<Permission> permissions;
  for (const Relay& relay : relays) permissions.try_emplace(relay.name, writer);
  for (const Relay& relay : relays) {
    if (relay.tripping) add_relay(grid.set(relay), scenario.network, permissions, writer);
  }
  writer.finish();
}

}  // namespace bewley
