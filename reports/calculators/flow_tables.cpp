#include "reports/calculators/flow_tables.hpp"

#include <fmt/format.h>

#include "records/base/strings.hpp"

namespace bewley {
namespace {

using Cell = ResultTable::Cell;

void add_power_columns(ResultTable& table, const std::string& key, const std::string& heading) {
  table.columns.insert(table.columns.end(),
                       {{key + "_mw", heading, "MW", 2}, {key + "_mvar", "", "Mvar", 2}});
}

void add_power(std::vector<Cell>& row, Complex power) {
  row.insert(row.end(), {power.real() / 1e6 + 0.0, power.imag() / 1e6 + 0.0});
}

ResultTable bus_table(const FlowResults& results) {
  ResultTable table{
      "buses",
      results.iterations == 0
          ? "Buses"
          : fmt::format("Buses, after {} with a mismatch of at most {:.0e} pu",
                        counted(static_cast<std::size_t>(results.iterations), "iteration"),
                        results.mismatch),
      {{"bus", "bus"},
       {"voltage_pu", "voltage", "pu", 5},
       {"angle_deg", "", "deg", 3},
       {"voltage_kv", "", "kV", 3}}};
  table.saved_digits = 15;  // The powers can then be checked from the voltages.
  add_power_columns(table, "generation", "generation");
  add_power_columns(table, "load", "load");
  table.columns.insert(table.columns.end(),
                       {{"shift_deg", "vector", "group, deg", 0}, {"name", "name"}});
  const bool has_shifts = std::ranges::any_of(
      results.buses, [](const FlowResults::Bus& bus) { return bus.shift != 0; });
  for (const FlowResults::Bus& bus : results.buses) {
    std::vector<Cell>& row = table.rows.emplace_back(
        std::vector<Cell>{bus.name, ResultTable::cell(bus.per_unit), bus.angle / degree,
                          bus.voltage ? Cell(*bus.voltage / 1e3) : Cell()});
    add_power(row, bus.generation);
    add_power(row, bus.load);
    row.insert(row.end(), {has_shifts ? Cell(std::round(bus.shift / degree)) : Cell(),
                           bus.description.empty() ? Cell() : Cell(bus.description)});
  }
  return table;
}

}  // namespace

std::vector<ResultTable> flow_tables(const FlowResults& results) {
  ResultTable sources{
      "sources", "Sources", {{"source", "source"}, {"bus", "bus"}, {"type", "type"}}};
  add_power_columns(sources, "power", "gives");
  constexpr std::array<const char*, 3> types{"pq", "pv", "slack"};
  for (const FlowResults::Source& source : results.sources) {
    const std::string type = source.is_at_limit ? "at limit"
                             : source.type      ? types.at(static_cast<std::size_t>(*source.type))
                                                : "fixed";
    add_power(sources.rows.emplace_back(std::vector<Cell>{source.name, source.bus, type}),
              source.power);
  }
  ResultTable branches{"branches",
                       "Powers into the lines and transformers",
                       {{"branch", "branch"}, {"from", "from"}, {"to", "to"}}};
  add_power_columns(branches, "from", "at from");
  add_power_columns(branches, "to", "at to");
  add_power_columns(branches, "loss", "loss");
  for (const auto& [name, buses, powers] : results.branches) {
    std::vector<Cell>& row =
        branches.rows.emplace_back(std::vector<Cell>{name, buses[0], buses[1]});
    for (const Complex power : {powers[0], powers[1], powers[0] + powers[1]}) add_power(row, power);
  }
  std::vector<ResultTable> tables{bus_table(results), std::move(sources)};
  if (!branches.rows.empty()) tables.push_back(std::move(branches));
  return tables;
}

}  // namespace bewley
