#include "studies/protection/relay_network.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

namespace bewley {

RelayNetwork::RelayNetwork(Scenario scenario) : scenario_(std::move(scenario)) {
  for (const Component& component : scenario_.network.components) {
    const auto* const gear = std::get_if<Switchgear>(&component.model);
    if (gear == nullptr || !gear->initially_closed || gear->phases != 3) continue;
    const std::string first = joined(gear->from.name);
    if (const std::string second = joined(gear->to.name); first != second)
      joined_to_[second] = first;
  }
  for (const auto& [part, model] : scenario_.network.components) {
    const auto* const line = std::get_if<Line>(&model);
    if (line != nullptr && line->phases == 3) {
      if (!scenario_.network.frequency)
        throw InputError(part.place, "relays need the scenario's \"frequency\"");
      const double omega = 2 * std::numbers::pi * *scenario_.network.frequency;
      const auto impedance = [&](ModeConstants LineSection::*mode) {
        Complex sum;
        for (const LineSection& section : line->sections) {
          sum += section.data.length *
                 Complex((section.*mode).resistance, omega * (section.*mode).inductance);
        }
        return sum;
      };
      grid_.lines.push_back({part.name, joined(line->from.name), joined(line->to.name),
                             line->data.length, impedance(&LineSection::aerial),
                             impedance(&LineSection::ground_mode)});
    }
    if (const auto* const transformer = std::get_if<PowerTransformer>(&model)) {
      for (const PowerTransformer::Winding& winding : transformer->windings) {
        grid_.transformers.push_back({part.name, joined(winding.bus.name),
                                      transformer->positive.imag() * winding.voltage *
                                          winding.voltage / transformer->power});
      }
    }
  }
  for (const Relay& relay : scenario_.protection.relays) static_cast<void>(set(relay));
}

std::string RelayNetwork::joined(std::string bus) const {
  for (auto next = joined_to_.find(bus); next != joined_to_.end(); next = joined_to_.find(bus))
    bus = next->second;
  return bus;
}

SetRelay RelayNetwork::set(const Relay& relay) const {
  const auto line = std::ranges::find(grid_.lines, relay.line.name, &Grid::Line::name);
  if (line == grid_.lines.end()) {
    std::vector<std::string_view> names;
    names.reserve(grid_.lines.size());
    for (const Grid::Line& each : grid_.lines) names.emplace_back(each.name);
    relay.line.refuse("no three-phase line has that name" + suggestion(relay.line.name, names));
  }
  const std::string bus = joined(relay.bus.name);
  if (bus != line->from && bus != line->to)
    relay.bus.refuse(
        fmt::format(R"(line "{}" runs from "{}" to "{}")", line->name, line->from, line->to));
  SetRelay set{relay, &*line, bus, plan_zones(grid_, *line, bus, relay.rules)};
  for (std::size_t k = 0; k < 3; ++k) {
    Zone& zone = set.plan.zones.at(k);
    if (!relay.reaches.empty()) {
      zone.reach = std::polar(relay.reaches[k], std::arg(line->positive));
      zone.resistive_reach = relay.rules.resistive_ratio * zone.reach.imag();
      zone.basis = "as given";
    }
    if (!relay.resistive_reaches.empty()) zone.resistive_reach = relay.resistive_reaches[k];
    if (!relay.times.empty()) zone.time = relay.times[k];
  }
  return set;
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
  for (const Grid::Line& line : grid_.lines)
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
