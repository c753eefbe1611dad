#include "simulation/site/site.hpp"

#include <algorithm>
#include <numbers>
#include <vector>

namespace bewley {
namespace {

bool is_at(const Recorder& recorder, const Reference& end) {
  return split_terminal(recorder.bus.name).bus == split_terminal(end.name).bus;
}

bool watches(const Recorder& recorder, const Component& component) {
  if (!recorder.is_at_bus() || (recorder.line && recorder.line->name != component.part.name))
    return false;
  if (const auto* const feeder = std::get_if<Feeder>(&component.model))
    return is_at(recorder, feeder->bus);
  const Line* const line = std::get_if<Line>(&component.model);
  return line != nullptr && (is_at(recorder, line->from) || is_at(recorder, line->to));
}

std::size_t local_recorder(const Scenario& scenario) {
  const std::vector<Recorder>& recorders = scenario.recorders.all;
  auto named = std::ranges::find(recorders, "local", &Recorder::name);
  if (named == recorders.end()) named = std::ranges::find_if(recorders, &Recorder::is_at_bus);
  return named == recorders.end() ? 0 : static_cast<std::size_t>(named - recorders.begin());
}

std::vector<const Component*> watched_lines(const Scenario& scenario, const Recorder& recorder) {
  std::vector<const Component*> lines;
  for (const Component& component : scenario.network.components) {
    if (watches(recorder, component)) lines.push_back(&component);
  }
  return lines;
}

void add_truth(const Scenario& scenario, const Component& watched, Site& site) {
  site.true_length = site.line.length;
  const std::string& name = watched.part.name;
  const auto* const feeder = std::get_if<Feeder>(&watched.model);
  std::vector<double> distances;
  for (std::size_t k = 0; k < scenario.events.faults.size(); ++k) {
    const Fault* const fault = &scenario.events.faults[k].model;
    if (fault->phases.empty()) continue;
    const auto add = [&](double distance) {
      distances.push_back(distance);
      site.faults.push_back(k);
    };
    const bool is_second_circuit =
        fault->other_line && fault->other_line->name == name && fault->joins_circuits();
    if (is_second_circuit || (fault->line && fault->line->name == name)) add(fault->distance);
    if (feeder == nullptr || !fault->bus || !fault->bus->name.starts_with(name + '/')) continue;
    if (const auto bus =
            feeder->data->find(split_terminal(fault->bus->name).bus.substr(name.size() + 1)))
      add(feeder->data->buses[*bus].distance);
  }
  if (distances.empty()) return;
  const auto [nearest, farthest] = std::ranges::minmax(distances);
  if (nearest == farthest) site.true_distance = nearest;
}

bool is_coupled(const Network& network, const Line& line) {
  return line.coupling || std::ranges::any_of(network.components, [&](const Component& each) {
           const auto* const other = std::get_if<Line>(&each.model);
           return other != nullptr && other->coupling &&
                  network.find_line(other->coupling->line.name) == &line;
         });
}

// The result is empty unless the bus has exactly one source and one line.
SourceData source_at(const Network& network, const Reference& end) {
  std::vector<PowerSource> sources;
  int lines = 0;
  for (const Component& component : network.components) {
    const auto* const source = std::get_if<PowerSource>(&component.model);
    const auto* const line = std::get_if<Line>(&component.model);
    if (source != nullptr && source->bus.name == end.name) sources.push_back(*source);
    if (const auto* const generator = std::get_if<Generator>(&component.model);
        generator != nullptr && generator->bus.name == end.name)
      sources.push_back(generator->subtransient_source());
    if (const auto* const inverter = std::get_if<Inverter>(&component.model);
        inverter != nullptr && inverter->bus.name == end.name)
      return {};
    if (line != nullptr && (line->from.name == end.name || line->to.name == end.name)) ++lines;
  }
  if (sources.size() != 1 || lines != 1 || !network.frequency) return {};
  const auto impedance = [&network](const SeriesImpedance& of) {
    return std::complex(of.resistance,
                        2 * std::numbers::pi * network.frequency.value() * of.inductance);
  };
  return {impedance(sources[0].positive), impedance(sources[0].zero)};
}

// The remote recorder is the one named "remote", or else the other one of two.
Site stated_site(const Scenario& scenario, const LineData& line, std::size_t local) {
  Site site{local, std::nullopt, line, scenario.events.stated_distance, line.length};
  for (std::size_t k = 0; k < scenario.recorders.all.size(); ++k) {
    if (k != local &&
        (scenario.recorders.all[k].name == "remote" || scenario.recorders.all.size() == 2))
      site.remote = k;
  }
  return site;
}

}  // namespace

LineData seen_from(const Network& network, const Line& line, bool from_start) {
  LineData data = line.data;
  data.stated_wave_speed = data.wave_speed();
  for (LineData& section : data.sections) section.stated_wave_speed = section.wave_speed();
  data.local_source = source_at(network, line.from);
  data.remote_source = source_at(network, line.to);
  data.has_series_capacitor = std::ranges::any_of(network.components, [&](const Component& each) {
    const auto* const bank = std::get_if<SeriesCapacitor>(&each.model);
    return bank != nullptr && bank->place.is_on_line &&
           network.find_line(bank->place.to.name) == &line;
  });
  data.is_alone = std::ranges::count_if(network.components, [](const Component& each) {
                    return std::holds_alternative<Line>(each.model) ||
                           std::holds_alternative<Feeder>(each.model);
                  }) == 1;
  // The scenario describes the line's asymmetry, and shows whether it has a parallel circuit.
  data.tolerances.calibrate();
  data.tolerances.asymmetry = 0;
  if (!is_coupled(network, line)) data.tolerances.coupling = 0;
  if (!from_start) data.reverse();
  return data;
}

bool is_at_remote_end(const Scenario& scenario, const Site& site, const Recorder& recorder) {
  const Component& component = scenario.network.components[site.component.value()];
  const Line& line = std::get<Line>(component.model);
  return watches(recorder, component) && is_at(recorder, site.looks_forward ? line.to : line.from);
}

std::optional<Site> try_site(const Scenario& scenario, std::optional<std::size_t> local) {
  const std::vector<Recorder>& recorders = scenario.recorders.all;
  if (recorders.empty()) return std::nullopt;
  Site site{local.value_or(local_recorder(scenario))};
  if (const auto& stated = scenario.network.stated_line)
    return stated_site(scenario, *stated, site.local);
  const std::vector<const Component*> lines = watched_lines(scenario, recorders[site.local]);
  if (lines.size() != 1) return std::nullopt;
  const Component& component = *lines[0];
  if (const auto* const feeder = std::get_if<Feeder>(&component.model)) {
    site.line = as_line(feeder->data);
    add_truth(scenario, component, site);
    return site;
  }
  const Line& line = std::get<Line>(component.model);
  const bool looks_forward = is_at(recorders[site.local], line.from);
  site.component = static_cast<std::size_t>(&component - scenario.network.components.data());
  site.looks_forward = looks_forward;
  site.line = seen_from(scenario.network, line, looks_forward);
  for (std::size_t k = 0; k < recorders.size(); ++k) {
    if (is_at_remote_end(scenario, site, recorders[k]) &&
        (!site.remote || recorders[k].name == "remote"))
      site.remote = k;
  }
  add_truth(scenario, component, site);
  if (site.true_distance && !looks_forward)
    site.true_distance = line.data.length - *site.true_distance;
  return site;
}

Site find_site(const Scenario& scenario) {
  if (std::optional<Site> site = try_site(scenario)) return *std::move(site);
  if (scenario.recorders.all.empty()) {
    const std::vector<Component>& components = scenario.network.components;
    throw InputError(Place{components.empty() ? nullptr : components[0].part.place.source},
                     "the locators need \"recorders\" in the scenario");
  }
  const Recorder& recorder = scenario.recorders.all[local_recorder(scenario)];
  if (!recorder.probes.empty()) {
    throw InputError(Place{recorder.bus.place.source},
                     R"(the locators need "line", with the data of the deck's faulted line)");
  }
  if (!recorder.is_at_bus())
    recorder.bus.refuse("the locators need a recorder at a bus, with the voltages to ground");
  recorder.bus.refuse(watched_lines(scenario, recorder).empty()
                          ? "no line ends there for the locators to work on"
                          : R"(several lines end there; give the recorder a "line" to locate on)");
}

}  // namespace bewley
