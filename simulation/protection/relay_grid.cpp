#include "simulation/protection/relay_grid.hpp"

#include <fmt/format.h>

#include <numbers>

namespace bewley {

RelayGrid::RelayGrid(const Network& network) {
  for (const Component& component : network.components) {
    const auto* const gear = std::get_if<Switchgear>(&component.model);
    if (gear == nullptr || !gear->initially_closed || gear->phases != 3 || gear->is_on_line)
      continue;
    const std::string first = joined(gear->from.name);
    if (const std::string second = joined(gear->to.name); first != second)
      joined_to_[second] = first;
  }
  for (const auto& [part, model] : network.components) {
    const auto* const line = std::get_if<Line>(&model);
    if (line != nullptr && line->phases == 3) {
      if (!network.frequency)
        throw InputError(part.place, "relays need the scenario's \"frequency\"");
      const double omega = 2 * std::numbers::pi * *network.frequency;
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
}

std::string RelayGrid::joined(std::string bus) const {
  for (auto next = joined_to_.find(bus); next != joined_to_.end(); next = joined_to_.find(bus))
    bus = next->second;
  return bus;
}

SetRelay RelayGrid::set(const Relay& relay) const {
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

}  // namespace bewley
