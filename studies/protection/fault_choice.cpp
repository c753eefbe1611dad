#include "studies/protection/fault_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace bewley {
namespace {

bool has_phases(const Bus& bus, const Fault& fault) {
  return std::ranges::all_of(fault.phases, [&bus](std::size_t phase) {
    return phase < bus.nodes.size() && bus.phases.at(phase);
  });
}

// The usual kinds at a bus are a fault between all its phases, and one from the first to ground.
FaultChoice with_usual_kinds(FaultChoice choice, const Bus& bus) {
  static const std::array kinds{Entry::scalar("kind", "ABC"), Entry::scalar("kind", "AB"),
                                Entry::scalar("kind", "BC"),  Entry::scalar("kind", "CA"),
                                Entry::scalar("kind", "AG"),  Entry::scalar("kind", "BG"),
                                Entry::scalar("kind", "CG")};
  bool has_between_phases = false;
  for (const Entry& kind : kinds) {
    Fault fault;
    fault.read_kind({kind, "kind"});
    if (!has_phases(bus, fault) || (!fault.grounded && std::exchange(has_between_phases, true)))
      continue;
    choice.kinds.emplace_back(kind, "kind");
    if (fault.grounded) break;
  }
  return choice;
}

std::vector<Fault> faults_at(const Assembly& healthy, const Reference& name, Fault place,
                             const FaultChoice& choice) {
  const auto bus = healthy.buses.find(name.name);
  if (bus == healthy.buses.end())
    name.refuse("there is no such bus" + suggestion(name.name, healthy.buses));
  place.line.reset();
  place.bus = name;
  place.bus_phases = bus->second.nodes.size();
  const bool has_kind = !choice.kinds.empty() || !place.phases.empty();
  return (has_kind ? choice : with_usual_kinds(choice, bus->second)).vary(place);
}

std::vector<Fault> faults_at_all_buses(const Assembly& healthy, const FaultChoice& choice,
                                       std::vector<std::string>& notes) {
  std::vector<Fault> faults;
  std::map<std::string, std::set<std::string>> left_out;
  for (const auto& [name, bus] : healthy.buses) {
    for (Fault& fault : faults_at(healthy, {name, "the bus", bus.first_use.place}, {}, choice)) {
      if (has_phases(bus, fault)) {
        faults.push_back(std::move(fault));
      } else {
        left_out[fault.kind.name].insert(name);
      }
    }
  }
  for (const auto& [kind, buses] : left_out) {
    notes.push_back(fmt::format("{} is left out at the buses that lack one of its phases: {}", kind,
                                fmt::join(buses, ", ")));
  }
  return faults;
}

}  // namespace

std::vector<Fault> FaultChoice::vary(const Fault& place) const {
  static const std::array usual{Entry::scalar("kind", "ABC"), Entry::scalar("kind", "AG")};
  std::vector<Field> wanted = kinds;
  if (wanted.empty() && place.phases.empty()) wanted = {{usual[0], "kind"}, {usual[1], "kind"}};
  std::vector<Fault> faults(std::max<std::size_t>(1, wanted.size()), place);
  for (std::size_t k = 0; k < wanted.size(); ++k) {
    faults[k].stroke.reset();
    faults[k].read_kind(wanted[k]);
    if (faults[k].phases.empty()) wanted[k].refuse("it must be a short circuit, as AG or BC is");
  }
  if (resistances.empty()) return faults;
  std::vector<Fault> all;
  for (Fault& fault : faults) {
    for (const Field& resistance : resistances) {
      const bool is_bare = try_number(resistance.text()).has_value();
      fault.resistance =
          resistance.real(is_bare ? Dimension::none : Dimension::resistance, Sign::not_negative);
      all.push_back(fault);
    }
  }
  return all;
}

std::vector<double> FaultChoice::distances(double length, int steps) const {
  std::vector<double> all;
  for (int step = 1; step <= steps && places.empty(); ++step) all.push_back(length * step / steps);
  for (const Field& place : places) {
    const bool is_share = place.text().ends_with('%');
    all.push_back(is_share ? length * place.real(Dimension::none, Sign::not_negative)
                           : place.real(Dimension::length, Sign::not_negative));
    if (is_share && all.back() > length) place.refuse("a line ends at 100 %");
  }
  return all;
}

std::vector<Fault> own_faults(const Scenario& scenario) {
  std::vector<Fault> faults;
  for (const auto& [part, fault] : scenario.events.faults) {
    if (!fault.phases.empty()) faults.push_back(fault);
  }
  return faults;
}

std::vector<Fault> chosen_faults(const Scenario& scenario, const FaultChoice& choice,
                                 std::vector<std::string>& notes) {
  const std::vector<Fault> own = own_faults(scenario);
  const Fault pattern = own.empty() ? Fault{} : own[0];
  Assembly healthy = assemble(scenario.network, scenario.events, unstepped);
  std::vector<Fault> faults;
  const auto add = [&](const Fault& place) {
    std::ranges::move(choice.vary(place), std::back_inserter(faults));
  };
  std::vector<Reference> lines;
  lines.reserve(choice.lines.size());
  for (const Field& line : choice.lines) lines.push_back(line.reference());
  if (lines.empty() && !choice.places.empty()) {
    if (!pattern.line) choice.places[0].refuse("no --line says along what");
    lines.push_back(*pattern.line);
  }
  for (const Reference& line : lines) {
    for (const double distance : choice.distances(healthy.route(line).length, 10)) {
      Fault place = pattern;
      place.line = line;
      place.bus.reset();
      place.distance = distance;
      place.stated_distance = {format_quantity(distance, Dimension::length), "the place",
                               choice.places.empty() ? line.place : choice.places[0].entry().place};
      add(place);
    }
  }
  for (const Field& bus : choice.buses)
    std::ranges::move(faults_at(healthy, bus.reference(), pattern, choice),
                      std::back_inserter(faults));
  if (faults.empty() && !own.empty()) add(pattern);
  return faults.empty() ? faults_at_all_buses(healthy, choice, notes) : faults;
}

}  // namespace bewley
