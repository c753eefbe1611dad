#include "simulation/site/site.hpp"

#include <algorithm>
#include <functional>
#include <vector>

#include "simulation/site/joints.hpp"
#include "simulation/site/protected_line.hpp"

namespace bewley {
namespace {

bool is_at(const Recorder& recorder, const Reference& end) {
  return bus_of(recorder.bus) == bus_of(end);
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

// A fault on the protected line, by the route that leads to it.
struct TruePlace {
  std::size_t route = 0;
  double distance = 0;
  friend bool operator==(const TruePlace&, const TruePlace&) = default;
};

std::optional<TruePlace> place_on_feeder(const Component& watched, const Fault& fault) {
  const std::string& name = watched.part.name;
  if (fault.line && fault.line->name == name) return TruePlace{0, fault.distance};
  if (!fault.bus || !fault.bus->name.starts_with(name + '/')) return std::nullopt;
  const FeederData& feeder = *std::get<Feeder>(watched.model).data;
  const auto bus = feeder.find(bus_of(*fault.bus).substr(name.size() + 1));
  return bus ? std::optional(TruePlace{0, feeder.buses[*bus].distance}) : std::nullopt;
}

// A fault at a bus is on the line if that bus lies between two of its ends.
std::optional<TruePlace> place_on_routes(const Network& network, std::span<const LineData> routes,
                                         const Fault& fault) {
  for (std::size_t k = 0; k < routes.size(); ++k) {
    std::optional<double> distance;
    if (fault.line) distance = distance_along(routes[k], fault.line->name, fault.distance);
    if (!distance && fault.other_line && fault.joins_circuits())
      distance = distance_along(routes[k], fault.other_line->name, fault.distance);
    double end = 0;
    for (const Leg& leg : layout_of(routes[k]).legs) {
      const Line& line = *network.find_line(leg.name);
      const auto is_at_fault = [&fault](const Reference& bus) {
        return fault.bus && bus_of(*fault.bus) == bus_of(bus);
      };
      if (end > 0 && is_at_fault(leg.sense > 0 ? line.from : line.to)) distance = end;
      end += leg.length;
      if (&leg != &layout_of(routes[k]).legs.back() &&
          is_at_fault(leg.sense > 0 ? line.to : line.from))
        distance = end;
    }
    if (distance) return TruePlace{k, *distance};
  }
  return std::nullopt;
}

template <class Find>
std::optional<TruePlace> add_truth(const Events& events, const Find& place_of, Site& site) {
  site.true_length = site.line.length;
  std::vector<TruePlace> places;
  for (std::size_t k = 0; k < events.faults.size(); ++k) {
    const Fault& fault = events.faults[k].model;
    const std::optional<TruePlace> place = fault.phases.empty() ? std::nullopt : place_of(fault);
    if (!place) continue;
    places.push_back(*place);
    site.faults.push_back(k);
  }
  if (places.empty() || std::ranges::count(places, places[0]) < std::ssize(places))
    return std::nullopt;
  site.true_distance = places[0].distance;
  return places[0];
}

// The parallel circuit belongs to the protected line if it is recorded at the local bus.
void add_truth(const Scenario& scenario, Site& site) {
  std::vector<LineData> routes = routes_of(site.line);
  const std::optional<ParallelCircuit>& parallel = layout_of(site.line).parallel;
  const bool has_circuit =
      parallel && parallel->shares_bus[0] && !parallel->line->recorders[0].name.empty();
  if (has_circuit) routes.push_back(*parallel->line);
  const std::optional<TruePlace> place = add_truth(
      scenario.events,
      [&](const Fault& fault) { return place_on_routes(scenario.network, routes, fault); }, site);
  if (!place || routes.size() == 1) return;
  const auto joins_circuits = [&](std::size_t fault) {
    return scenario.events.faults[fault].model.joins_circuits();
  };
  if (std::ranges::any_of(site.faults, joins_circuits)) return;
  for (std::size_t k = 0; k < routes.size(); ++k) {
    const bool is_other_circuit =
        has_circuit && (k + 1 == routes.size()) != (place->route + 1 == routes.size());
    const double parting = is_other_circuit ? 0 : parting_of(routes[k], routes[place->route]);
    const double reunion =
        is_other_circuit && parallel->shares_bus[1] ? site.line.length : HUGE_VAL;
    for (const Leg& leg : layout_of(routes[k]).legs) {
      Detour& detour = site.detours[leg.name];
      detour = {std::max(detour.parting, k == place->route ? HUGE_VAL : parting), reunion};
    }
  }
}

// Each recorder is at an end of the line, or else the line's data name it as another one.
void add_recorders(const Scenario& scenario, Site& site) {
  std::vector<std::string> ends;
  change_each_path(site.line, [&ends](const LineData& path) {
    for (const RecorderData& end : path.recorders) ends.push_back(end.name);
  });
  const std::vector<Recorder>& all = scenario.recorders.all;
  for (std::size_t k = 0; k < all.size(); ++k) {
    if (std::ranges::count(ends, all[k].name) == 0) {
      change_layout(site.line).other_recorders.push_back(all[k].name);
    } else if (k != site.local && k != site.remote) {
      site.others.push_back(k);
    }
  }
}

// The recorders that may be the remote one, with the preferred one first.
std::vector<std::size_t> partners_of(const Scenario& scenario, std::size_t local,
                                     std::span<const std::string> given) {
  const std::vector<Recorder>& all = scenario.recorders.all;
  std::vector<std::string> names(given.begin(), given.end());
  std::stable_partition(names.begin(), names.end(),
                        [](const std::string& name) { return name == "remote"; });
  names.insert(names.end(), {"remote", "local"});
  std::vector<std::size_t> partners;
  for (const std::string& name : names) {
    const auto number =
        static_cast<std::size_t>(std::ranges::find(all, name, &Recorder::name) - all.begin());
    if (number < all.size() && number != local && all[number].is_at_bus())
      partners.push_back(number);
  }
  return partners;
}

bool is_at_far_end(const Component& line, const Recorder& local, const Recorder& recorder) {
  return watches(recorder, line) && bus_of(recorder.bus) != bus_of(local.bus);
}

// The line up to the first partner that a path leads to, unless the local recorder's own `line` is
// that path.
bool find_longer_line(const Scenario& scenario, const Component* line,
                      std::span<const std::size_t> partners, Site& site) {
  const std::vector<Recorder>& all = scenario.recorders.all;
  for (const std::size_t partner : partners) {
    if (line != nullptr && is_at_far_end(*line, all[site.local], all[partner])) {
      site.remote = partner;
      return false;
    }
    if (std::optional<LineData> path = line_between(scenario, all[site.local], all[partner])) {
      site.line = *std::move(path);
      site.remote = partner;
      return true;
    }
  }
  return false;
}

void take_single_line(const Scenario& scenario, const Component& component, Site& site) {
  const std::vector<Recorder>& all = scenario.recorders.all;
  site.looks_forward = is_at(all[site.local], std::get<Line>(component.model).from);
  site.component = static_cast<std::size_t>(&component - scenario.network.components.data());
  site.line = seen_from(scenario.network, component, site.looks_forward);
  for (std::size_t k = 0; k < all.size() && !site.remote; ++k) {
    if (is_at_far_end(component, all[site.local], all[k])) site.remote = k;
  }
  site.line.recorders[0].name = all[site.local].name;
  if (site.remote) site.line.recorders[1].name = all[*site.remote].name;
  add_parallel_circuit(scenario, component, site.looks_forward, site.line);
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

std::optional<Site> try_site(const Scenario& scenario, std::optional<std::size_t> local,
                             std::span<const std::string> others) {
  const std::vector<Recorder>& recorders = scenario.recorders.all;
  if (recorders.empty()) return std::nullopt;
  Site site{local.value_or(local_recorder(scenario))};
  if (const auto& stated = scenario.network.stated_line)
    return stated_site(scenario, *stated, site.local);
  const std::vector<const Component*> lines = watched_lines(scenario, recorders[site.local]);
  if (lines.size() > 1) return std::nullopt;
  const Component* const line = lines.empty() ? nullptr : lines[0];
  if (line != nullptr && std::holds_alternative<Feeder>(line->model)) {
    site.line = as_line(std::get<Feeder>(line->model).data);
    add_truth(scenario.events, std::bind_front(place_on_feeder, std::cref(*line)), site);
    return site;
  }
  if (!find_longer_line(scenario, line, partners_of(scenario, site.local, others), site)) {
    if (line == nullptr) return std::nullopt;
    take_single_line(scenario, *line, site);
  }
  add_recorders(scenario, site);
  add_truth(scenario, site);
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
