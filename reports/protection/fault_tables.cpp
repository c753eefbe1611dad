#include "reports/protection/fault_tables.hpp"

#include <fmt/format.h>

#include <numbers>
#include <utility>

#include "records/base/constants.hpp"

namespace bewley {
namespace {

using Cell = ResultTable::Cell;

double rms(Complex peak) { return std::abs(peak) / std::numbers::sqrt2; }

// A phasor that is only rounding error has no angle.
Cell degrees(Complex peak) {
  constexpr double rounding = 1e-5;
  return std::abs(peak) > rounding ? Cell(std::arg(peak) / degree) : Cell();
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

FaultResults calculate_faults(const Scenario& scenario, const FaultChoice& choice) {
  std::vector<std::string> omissions;
  const std::vector<Fault> faults = chosen_faults(scenario, choice, omissions);
  const bool is_as_written = choice.lines.empty() && choice.places.empty() &&
                             choice.buses.empty() && choice.kinds.empty() &&
                             choice.resistances.empty();
  const std::size_t simultaneous = is_as_written ? own_faults(scenario).size() : 0;
  ResultTable table{"faults",
                    simultaneous > 1 ? "RMS currents into all of the scenario's faults together"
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
  ModelCache models;
  for (const Fault& fault : faults) {
    FaultCalculation calculation(
        scenario.network, simultaneous > 0 ? scenario.events : with_fault(scenario.events, fault),
        &models);
    for (const Recorder& recorder : scenario.recorders.all) calculation.attach(recorder);
    calculation.solve();
    results.tables[0].rows.push_back(fault_row(fault, calculation.fault_current()));
    results.notes = calculation.notes();
    if (faults.size() > 1) continue;
    for (std::size_t k = 0; k < scenario.recorders.all.size(); ++k)
      results.records.push_back(calculation.record(k));
    if (!results.records.empty()) results.tables.push_back(recorder_table(results.records));
    results.tables.push_back(bus_table(calculation));
  }
  results.notes.insert(results.notes.end(), omissions.begin(), omissions.end());
  return results;
}

}  // namespace bewley
