#include "records/feeder_data.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numbers>

#include "records/base/constants.hpp"
#include "records/base/strings.hpp"
#include "records/input/named_file.hpp"
#include "records/input/quantity_table.hpp"

namespace bewley {
namespace {

struct Section {
  FeederBus bus;
  std::string from;
  std::size_t row = 0;
};

// `letter` is r, x, c or b. The columns are r1 and r0, or else raa, rab and so on.
PhaseMatrix read_matrix(QuantityTable& table, std::size_t row, char letter, Dimension dimension,
                        const FeederBus& bus, double scale) {
  const auto value = [&](const std::string& ending, Sign sign) {
    const std::size_t column = table.need(
        letter + ending, fmt::format("give {0}1 and {0}0, or the matrix {0}aa, {0}ab ... {0}cc, "
                                     "each with its unit",
                                     letter));
    return scale * table.real(row, column, dimension, sign, bus.length);
  };
  const bool is_matrix = table.find(std::string{letter, 'a', 'a'}).has_value();
  const double positive = is_matrix ? 0 : value("1", Sign::not_negative);
  const double mutual = is_matrix ? 0 : (value("0", Sign::not_negative) - positive) / 3;
  PhaseMatrix matrix{};
  for (std::size_t i = 0; i < 3; ++i) {
    for (std::size_t k = i; k < 3; ++k) {
      if (!bus.phases.at(i) || !bus.phases.at(k)) continue;
      matrix.at(i).at(k) = matrix.at(k).at(i) =
          is_matrix ? value({"abc"[i], "abc"[k]}, i == k ? Sign::not_negative : Sign::any)
                    : mutual + (i == k ? positive : 0);
    }
  }
  return matrix;
}

std::array<bool, 3> read_phases(const QuantityTable& table, std::size_t row) {
  const std::optional<std::size_t> column = table.find("phases");
  if (!column || table.text(row, *column).empty()) return {true, true, true};
  const std::string letters = lower_case(table.text(row, *column));
  if (letters.find_first_not_of("abcn -") != std::string::npos ||
      letters.find_first_of("abc") == std::string::npos)
    table.refuse(row, *column, "it must be the letters of the phases, as in ABC or B");
  const auto has = [&letters](char phase) { return letters.find(phase) != std::string::npos; };
  return {has('a'), has('b'), has('c')};
}

// Without the columns `from` and `to` the sections are a chain, and section k ends at bus k + 1.
Section read_section(QuantityTable& table, std::size_t row, double angular_frequency) {
  Section section{{std::to_string(row + 2), std::to_string(row + 1)}, std::to_string(row + 1), row};
  FeederBus& bus = section.bus;
  if (table.find("from") || table.find("to")) {
    for (const auto& [heading, name] : {std::pair("from", &section.from), {"to", &bus.name}}) {
      *name = table.text(row, table.need(heading));
      if (name->empty()) table.refuse(row, table.need(heading), "it must name a bus");
    }
    bus.section = section.from + '-' + bus.name;
  }
  if (const auto name = table.find("section")) bus.section = table.text(row, *name);
  bus.length = table.real(row, table.need("length", "give it with its unit, as in length_m"),
                          Dimension::length, Sign::not_negative);
  bus.phases = read_phases(table, row);
  bus.resistance = read_matrix(table, row, 'r', Dimension::resistance, bus, 1);
  bus.inductance = read_matrix(table, row, 'x', Dimension::resistance, bus, 1 / angular_frequency);
  if (table.find("c1") || table.find("c0") || table.find("caa")) {
    bus.capacitance = read_matrix(table, row, 'c', Dimension::capacitance, bus, 1);
  } else if (table.find("b1") || table.find("b0") || table.find("baa")) {
    bus.capacitance =
        read_matrix(table, row, 'b', Dimension::conductance, bus, 1 / angular_frequency);
  }
  return section;
}

void refuse_loops(const std::vector<Section>& sections, const QuantityTable& table) {
  std::map<std::string, std::string> joined_to;
  const auto root = [&joined_to](std::string name) {
    for (auto next = joined_to.find(name); next != joined_to.end(); next = joined_to.find(name))
      name = next->second;
    return name;
  };
  for (const auto& [bus, from, row] : sections) {
    const std::string first = root(from);
    const std::string second = root(bus.name);
    if (first == second) {
      throw InputError(table.place(row),
                       fmt::format(R"(section {} closes a loop: buses "{}" and "{}" are joined )"
                                   "already, and a feeder must be radial",
                                   bus.section, from, bus.name));
    }
    joined_to[second] = first;
  }
}

std::string choose_head(const Field& feeder, const std::vector<Section>& sections) {
  const auto feeds = [&sections](const std::string& name) {
    return std::ranges::any_of(sections, [&](const Section& any) { return any.bus.name == name; });
  };
  if (const auto head = feeder.find("head")) {
    if (!feeds(head->text()) && std::ranges::count(sections, head->text(), &Section::from) == 0)
      head->refuse("no section has such a bus");
    return head->text();
  }
  // A tree always has a bus that no section feeds.
  return std::ranges::find_if(sections, [&](const Section& any) { return !feeds(any.from); })->from;
}

std::vector<FeederBus> read_tree(const Field& feeder, double frequency, const Entry* tables) {
  QuantityTable table(read_named_file(feeder["sections"], tables),
                      {"length", "section", "from", "r1", "x1"});
  std::vector<Section> sections;
  sections.reserve(table.rows());
  for (std::size_t row = 0; row < table.rows(); ++row)
    sections.push_back(read_section(table, row, full_turn * frequency));
  refuse_loops(sections, table);
  std::multimap<std::string, std::size_t> at_bus;
  for (const auto& [bus, from, row] : sections) at_bus.insert({{from, row}, {bus.name, row}});

  std::vector<FeederBus> buses{{choose_head(feeder, sections)}};
  std::vector<bool> is_joined(sections.size());
  for (std::size_t parent = 0; parent < buses.size(); ++parent) {
    for (auto [next, end] = at_bus.equal_range(buses[parent].name); next != end; ++next) {
      auto [bus, from, row] = sections[next->second];
      if (is_joined[row]) continue;
      is_joined[row] = true;
      if (from != buses[parent].name) bus.name = from;
      for (std::size_t k = 0; k < 3; ++k) {
        if (!bus.phases.at(k) || buses[parent].phases.at(k)) continue;
        throw InputError(table.place(row), fmt::format(R"(section {} has phase {}, but bus "{}" )"
                                                       "before it has not",
                                                       bus.section, "ABC"[k], buses[parent].name));
      }
      bus.parent = parent;
      bus.distance = buses[parent].distance + bus.length;
      buses.push_back(std::move(bus));
    }
  }
  for (const auto& [bus, from, row] : sections) {
    if (is_joined[row]) continue;
    throw InputError(table.place(row),
                     fmt::format(R"(nothing joins section {} to the feeder's head, bus "{}")",
                                 bus.section, buses[0].name));
  }
  if (std::ranges::max(buses, {}, &FeederBus::distance).distance == 0)
    feeder["sections"].refuse("its sections have no length");
  return buses;
}

// `branches` are ab, bc and ca, or a, b and c; `rated` is the voltage across each.
void add_load_branches(QuantityTable& table, std::size_t row,
                       const std::array<std::string, 3>& branches, double rated, FeederBus& bus) {
  if (std::ranges::none_of(branches, [&](const std::string& branch) {
        return table.find("p_" + branch) || table.find("q_" + branch);
      }))
    return;
  const bool is_delta = branches[0].size() == 2;
  for (std::size_t k = 0; k < 3; ++k) {
    const auto read = [&](const std::string& letter, Sign sign) {
      const std::size_t column = table.need(letter + branches.at(k),
                                            "each of the three phases needs p and q, with a unit");
      if (table.text(row, column).empty()) return 0.0;
      const double value = table.real(row, column, Dimension::power, sign);
      if (value != 0 && !(bus.phases.at(k) && (!is_delta || bus.phases.at((k + 1) % 3))))
        table.refuse(row, column, fmt::format("bus \"{}\" lacks that phase", bus.name));
      return value;
    };
    const double power = read("p_", Sign::not_negative);
    (is_delta ? bus.delta : bus.star).at(k) +=
        std::complex(power, -read("q_", Sign::any)) / (rated * rated);
  }
}

// Without the column `bus`, load k is at the end of section k.
std::size_t bus_of_load(const QuantityTable& table, std::size_t row, const FeederData& data) {
  if (const auto column = table.find("bus")) {
    const std::optional<std::size_t> bus = data.find(table.text(row, *column));
    if (!bus) table.refuse(row, *column, "no section has such a bus");
    return *bus;
  }
  const std::size_t bus = row + 1;
  if (bus >= data.buses.size() || data.buses[bus].name != std::to_string(bus + 1) ||
      data.buses[bus].parent != row) {
    throw InputError(table.place(row),
                     "this load has no place; the table needs a column \"bus\", unless the "
                     "sections are a chain with a load at the end of each");
  }
  return bus;
}

void read_loads(const Field& feeder, const Entry* tables, FeederData& data) {
  const double rated = feeder["voltage"].real(Dimension::voltage, Sign::positive);
  QuantityTable table(read_named_file(feeder["loads"], tables),
                      {"p", "q", "p_ab", "q_ab", "p_bc", "p_a", "q_a", "p_b", "bus"});
  const bool is_balanced = table.find("p") || table.find("q") ||
                           std::ranges::none_of(table.names(), [](const std::string& name) {
                             return name.starts_with("p_") || name.starts_with("q_");
                           });
  for (std::size_t row = 0; row < table.rows(); ++row) {
    FeederBus& bus = data.buses[bus_of_load(table, row, data)];
    add_load_branches(table, row, {"ab", "bc", "ca"}, rated, bus);
    add_load_branches(table, row, {"a", "b", "c"}, rated * std::numbers::inv_sqrt3, bus);
    if (!is_balanced) continue;
    const auto read = [&](std::string_view letter, Sign sign) {
      const std::size_t column =
          table.need(letter, "give p and q, or p_ab ... q_ca, or p_a ... q_c, each with its unit");
      if (bus.phases != std::array{true, true, true})
        table.refuse(row, column, fmt::format("bus \"{}\" has not all three phases", bus.name));
      return table.real(row, column, Dimension::power, sign);
    };
    const std::complex<double> power{read("p", Sign::not_negative), -read("q", Sign::any)};
    for (std::complex<double>& branch : bus.delta) branch += power / (3 * rated * rated);
  }
}

}  // namespace

std::optional<std::size_t> FeederData::find(std::string_view name) const {
  const auto found = std::ranges::find(buses, name, &FeederBus::name);
  if (found == buses.end()) return std::nullopt;
  return static_cast<std::size_t>(found - buses.begin());
}

std::size_t FeederData::farthest() const {
  return static_cast<std::size_t>(std::ranges::max_element(buses, {}, &FeederBus::distance) -
                                  buses.begin());
}

std::size_t FeederData::section_at(double distance, std::size_t end) const {
  while (buses[end].parent != 0 && buses[buses[end].parent].distance >= distance)
    end = buses[end].parent;
  return end;
}

FeederData read_feeder_data(const Field& feeder, double frequency, const Entry* tables) {
  FeederData data{frequency, read_tree(feeder, frequency, tables)};
  if (feeder.find("loads")) read_loads(feeder, tables, data);
  return data;
}

LineData as_line(std::shared_ptr<const FeederData> feeder) {
  const std::vector<FeederBus>& buses = feeder->buses;
  LineData line{buses[feeder->farthest()].distance, feeder->frequency};
  const auto mean = [&](PhaseMatrix FeederBus::*matrix, double mutual_weight) {
    double sum = 0;
    for (std::size_t k = feeder->farthest(); k != 0; k = buses[k].parent) {
      const PhaseMatrix& of = buses[k].*matrix;
      const auto phases = static_cast<double>(std::ranges::count(buses[k].phases, true));
      sum += (of[0][0] + of[1][1] + of[2][2]) / phases +
             mutual_weight * (of[0][1] + of[1][2] + of[0][2]) / (phases == 3 ? 3 : 1);
    }
    return sum / line.length;
  };
  for (const auto& [data, mutual_weight] : {std::pair(&line.positive, -1.0), {&line.zero, 2.0}}) {
    *data = {mean(&FeederBus::resistance, mutual_weight),
             mean(&FeederBus::inductance, mutual_weight),
             mean(&FeederBus::capacitance, mutual_weight)};
  }
  line.tolerances.coupling = 0;  // A radial feeder has no parallel circuit.
  line.feeder = std::move(feeder);
  return line;
}

}  // namespace bewley
