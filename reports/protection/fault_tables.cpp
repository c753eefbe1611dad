#include "reports/protection/fault_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numbers>
#include <set>
#include <utility>

#include "records/base/constants.hpp"

namespace bewley {
namespace {

using Cell = ResultTable::Cell;

double rms(Complex peak) { return std::abs(peak) / std::numbers::sqrt2; }

// What rounding leaves of zero has no angle.
Cell degrees(Complex peak) {
  constexpr double rounding = 1e-5;
  return std::abs(peak) > rounding ? Cell(std::arg(peak) / degree) : Cell();
}

std::vector<Fault> own_faults(const Scenario& scenario) {
  std::vector<Fault> faults;
  for (const Component& component : scenario.components) {
    const auto* const fault = std::get_if<Fault>(&component.model);
    if (fault != nullptr && !fault->phases.empty()) faults.push_back(*fault);
  }
  return faults;
}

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

std::vector<Fault> chosen_faults(const Scenario& scenario, const FaultChoice& choice,
                                 std::vector<std::string>& notes) {
  const std::vector<Fault> own = own_faults(scenario);
  const Fault pattern = own.empty() ? Fault{} : own[0];
  Assembly healthy = assemble(scenario.components, unstepped);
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

std::vector<Cell> fault_row(const Fault& fault, const ThreePhase& current) {
  std::vector<Cell> row{fault.line ? fault.line->name : fault.bus.value().name,
                        fault.line ? Cell(fault.distance / 1e3) : Cell(), fault.kind.name,
                        fault.resistance, rms(current.largest())};
  for (const Complex phasor : {current.of[0], current.of[1], current.of[2], 3.0 * current.zero()})
    row.insert(row.end(), {rms(phasor), degrees(phasor)});
  return row;
}

ResultTable recorder_table(std::span<const Record> records) {
  ResultTable table{"recorders",
                    "At the recorders, in V and A",
                    {{"recorder", "recorder"},
                     {"channel", "channel"},
                     {"before_rms", "before", "RMS", 2},
                     {"before_deg", "", "deg", 2},
                     {"during_rms", "during", "RMS", 2},
                     {"during_deg", "", "deg", 2}}};
  for (const Record& record : records) {
    for (const auto& [name, before, during] : record.phasors)
      table.rows.push_back(
          {record.name, name, rms(before), degrees(before), rms(during), degrees(during)});
  }
  return table;
}

ResultTable bus_table(const FaultCalculation& calculation) {
  ResultTable table{"buses", "Voltages to ground during the fault", {{"bus", "bus"}}};
  for (const std::string_view name : voltage_channels) {
    table.columns.push_back({fmt::format("{}_kv", name), std::string(name), "kV", 3});
    table.columns.push_back({fmt::format("{}_deg", name), "", "deg", 2});
  }
  table.columns.push_back({"before_kv", "before", "kV", 3});
  for (const auto& [name, bus] : calculation.assembly().buses) {
    const auto [before, during] = calculation.at_bus(bus);
    std::vector<Cell>& row = table.rows.emplace_back(1, name);
    for (const Complex voltage : during.voltage.of)
      row.insert(row.end(), {rms(voltage) / 1e3, degrees(voltage)});
    row.emplace_back(rms(before.voltage.largest()) / 1e3);
  }
  return table;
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

FaultResults calculate_faults(const Scenario& scenario, const FaultChoice& choice) {
  std::vector<std::string> omissions;
  const std::vector<Fault> faults = chosen_faults(scenario, choice, omissions);
  const bool is_as_written = choice.lines.empty() && choice.places.empty() &&
                             choice.buses.empty() && choice.kinds.empty() &&
                             choice.resistances.empty();
  const std::size_t together = is_as_written ? own_faults(scenario).size() : 0;
  ResultTable table{"faults",
                    together > 1 ? "RMS currents into all of the scenario's faults together"
                                 : "RMS currents into the fault",
                    {{"place", "place"},
                     {"distance_km", "at", "km", 3},
                     {"kind", "kind"},
                     {"resistance_ohm", "through", "ohm", 1},
                     {"current_a", "largest", "A", 1}}};
  for (const std::string name : {"ia", "ib", "ic", "ground"})
    table.columns.insert(table.columns.end(),
                         {{name + "_a", name, "A", 1}, {name + "_deg", "", "deg", 1}});
  FaultResults results{{std::move(table)}};
  for (const Fault& fault : faults) {
    FaultCalculation calculation(together > 0 ? scenario : with_fault(scenario, fault));
    for (const Recorder& recorder : scenario.recorders) calculation.attach(recorder);
    calculation.solve();
    results.tables[0].rows.push_back(fault_row(fault, calculation.fault_current()));
    results.notes = calculation.notes();
    if (faults.size() > 1) continue;
    for (std::size_t k = 0; k < scenario.recorders.size(); ++k)
      results.records.push_back(calculation.record(k));
    if (!results.records.empty()) results.tables.push_back(recorder_table(results.records));
    results.tables.push_back(bus_table(calculation));
  }
  results.notes.insert(results.notes.end(), omissions.begin(), omissions.end());
  return results;
}

}  // namespace bewley
