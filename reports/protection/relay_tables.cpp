#include "reports/protection/relay_tables.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "records/base/constants.hpp"
#include "records/input/named_file.hpp"
#include "records/input/quantity_table.hpp"
#include "studies/protection/coordination.hpp"

namespace bewley {
namespace {

using Cell = ResultTable::Cell;

double degrees(Complex value) { return std::arg(value) / degree; }

Cell secondary(const SetRelay& set, std::optional<double> primary) {
  const std::optional<double>& ratio = set.relay.secondary_per_primary;
  return ratio && primary ? Cell(*primary * *ratio) : Cell();
}

// One of the tables under a relay's `published`. Nothing is computed from it.
class PublishedTable {
 public:
  PublishedTable(const Relay& relay, std::string_view table, std::string key)
      : key_(std::move(key)) {
    if (!relay.published) return;
    const Field published(*relay.published, relay.name + ".published");
    if (const auto file = published.find(table))
      table_.emplace(read_named_file(*file), std::vector{key_});
    if (const auto network = published.find("network")) network_ = network->text();
  }

  [[nodiscard]] Cell at(double key, std::string_view column) {
    for (std::size_t row = 0; table_ && table_->find(column) && row < table_->rows(); ++row) {
      if (!network_.empty() && table_->text(row, table_->need("network")) != network_) continue;
      if (std::abs(table_->number(row, table_->need(key_)).value_or(-1) - key) < 1e-6)
        return ResultTable::cell(table_->number(row, table_->need(column)));
    }
    return {};
  }

 private:
  std::string key_;
  std::string network_;
  std::optional<QuantityTable> table_;
};

ResultTable basis_table(const std::string& network, const SetRelay& set) {
  const Complex residual = residual_factor(*set.line);
  ResultTable table{
      "basis",
      fmt::format("Relay {} at {} in {}, with k0 = {:.4f} at {:.2f} deg", set.relay.name, set.bus,
                  network, std::abs(residual), degrees(residual)),
      {{"network"},
       {"relay"},
       {"role", "in the rules"},
       {"name", "name"},
       {"length_km", "length", "km", 2},
       {"primary_ohm", "primary", "ohm", 4},
       {"angle_deg", "angle", "deg", 2}}};
  for (const auto& [role, line] : {std::pair("L1, protected", set.line),
                                   {"L2, shortest next", set.plan.shortest_next},
                                   {"L3, longest next", set.plan.longest_next},
                                   {"L4, shortest after L3", set.plan.after_longest}}) {
    if (line == nullptr) continue;
    table.rows.push_back({network, set.relay.name, role, line->name, line->length / 1e3,
                          std::abs(line->positive), degrees(line->positive)});
  }
  if (const Grid::Transformer* const transformer = set.plan.transformer) {
    table.rows.push_back({network,
                          set.relay.name,
                          "Xt, smallest",
                          transformer->name,
                          {},
                          transformer->reactance,
                          90.0});
  }
  return table;
}

ResultTable settings_table(const std::string& network, std::span<const SetRelay> relays) {
  ResultTable table{"settings",
                    relays.size() > 1 ? "Settings in " + network : "",
                    {{"network"},
                     {"relay", relays.size() > 1 ? "relay" : ""},
                     {"zone", "zone"},
                     {"primary_ohm", "primary", "ohm", 4},
                     {"angle_deg", "angle", "deg", 2},
                     {"secondary_ohm", "secondary", "ohm", 4},
                     {"published_secondary_ohm", "", "paper", 4},
                     {"time_s", "time", "s", 2},
                     {"published_time_s", "", "paper", 2},
                     {"resistive_primary_ohm", "resistive", "ohm", 2},
                     {"least_ohm", "least", "ohm", 4},
                     {"most_ohm", "most", "ohm", 4},
                     {"limit_ohm", "limit", "ohm", 4},
                     {"basis", "set by"}}};
  for (const SetRelay& set : relays) {
    PublishedTable paper(set.relay, "settings", "zone");
    double number = 0;
    for (const auto& [reach, resistive, time, basis, least, most, limit] : set.plan.zones) {
      ++number;
      table.rows.push_back({network, set.relay.name, number, std::abs(reach), degrees(reach),
                            secondary(set, std::abs(reach)), paper.at(number, "secondary_ohm"),
                            time, paper.at(number, "time_s"), resistive, ResultTable::cell(least),
                            ResultTable::cell(most), ResultTable::cell(limit), basis});
    }
  }
  return table;
}

std::string label_of(const Fault& fault) {
  return fault.resistance == 0
             ? fault.kind.name
             : fmt::format("{} through {:g} ohm", fault.kind.name, fault.resistance);
}

ResultTable fault_table(const NamedNetwork& named, const SetRelay& set, const Fault& fault,
                        const FaultChoice& choice) {
  ResultTable table{"faults",
                    fmt::format("What {} sees of {}", set.relay.name, label_of(fault)),
                    {{"network"},
                     {"relay"},
                     {"kind"},
                     {"resistance_ohm"},
                     {"line", "line"},
                     {"position_percent", "at", "%", 1},
                     {"fault_current_a", "fault", "A", 2},
                     {"published_current_a", "", "paper", 2},
                     {"relay_current_a", "relay", "A", 1},
                     {"r_primary_ohm", "R", "ohm", 3},
                     {"x_primary_ohm", "X", "ohm", 3},
                     {"primary_ohm", "|Z|", "ohm", 4},
                     {"secondary_ohm", "secondary", "ohm", 4},
                     {"published_secondary_ohm", "", "paper", 4},
                     {"mho_zone", "zone", "mho"},
                     {"quadrilateral_zone", "", "quad"},
                     {"time_s", "time", "s", 2}}};
  const std::string& far = set.line->beyond(set.bus);
  std::vector<const Grid::Line*> lines = named.network->grid().lines_at(far, {});
  std::stable_partition(lines.begin(), lines.end(),
                        [&set](const Grid::Line* line) { return line == set.line; });
  PublishedTable paper(set.relay, "faults", "position_percent");
  for (const Grid::Line* const line : lines) {
    const bool is_own = line == set.line;
    const bool is_published = is_own && fault.resistance == 0 && fault.phases.size() != 2;
    for (const double distance : choice.distances(line->length, is_own ? 10 : 4)) {
      const double share = distance / line->length;
      if (share > 1 + 1e-12) continue;
      const RelayNetwork::Response response = named.network->respond(
          fault, {line, is_own ? set.bus : far, std::min(share, 1.0)}, {&set});
      const auto [impedance, current] = response.readings[0];
      const auto published = [&](const char* pattern) {
        return is_published
                   ? paper.at(100 * share, fmt::format(fmt::runtime(pattern), fault.phases.size()))
                   : Cell();
      };
      const auto zone = [&, &seen = impedance](Characteristic shape) {
        const std::optional<std::size_t> found = tripping_zone(set.plan.zones, seen, shape);
        return found ? Cell(static_cast<double>(*found + 1)) : Cell();
      };
      const auto trip = tripping_zone(set.plan.zones, impedance, set.relay.characteristic);
      const std::optional<double> size =
          impedance ? std::optional(std::abs(*impedance)) : std::nullopt;
      table.rows.push_back({named.name, set.relay.name, fault.kind.name, fault.resistance,
                            line->name, 100 * share, response.fault_current, published("i_{}ph_a"),
                            current, impedance ? Cell(impedance->real()) : Cell(),
                            impedance ? Cell(impedance->imag()) : Cell(), ResultTable::cell(size),
                            secondary(set, size), published("z_{}ph_secondary_ohm"),
                            zone(Characteristic::mho), zone(Characteristic::quadrilateral),
                            trip ? Cell(set.plan.zones.at(*trip).time) : Cell()});
    }
  }
  return table;
}

ResultTable coordination_table(const NamedNetwork& named, std::span<const SetRelay> relays,
                               std::span<const Fault> faults, const std::string& title) {
  ResultTable table{"coordination",
                    title,
                    {{"network"},
                     {"relay"},
                     {"faults", "faults"},
                     {"finding", "finding"},
                     {"line", "line"},
                     {"from_bus", "from"},
                     {"first_percent", "first", "%", 1},
                     {"last_percent", "last", "%", 1},
                     {"what", "what"}}};
  std::vector<std::optional<Fault>> cases{std::nullopt};
  cases.insert(cases.end(), faults.begin(), faults.end());
  for (const SetRelay& set : relays) {
    for (const std::optional<Fault>& fault : cases) {
      for (const auto& [is_overlap, line, from, first, last, text] :
           coordinate(*named.network, set, fault, relays.size() == 1)) {
        table.rows.push_back(
            {named.name, set.relay.name, fault ? label_of(fault.value()) : "no infeed",
             is_overlap ? "overlap" : "gap", line, from, 100 * first, 100 * last, text});
      }
    }
  }
  if (table.rows.empty()) table.title += ": none";
  return table;
}

ResultTable comparison_table(std::span<const NamedNetwork> networks,
                             std::span<const std::pair<SetRelay, SetRelay>> pairs) {
  ResultTable table{"comparison", "Side by side", {{"relay", "relay"}, {"zone", "zone"}}};
  for (const auto& [key, heading, decimals] : {std::tuple("primary_ohm", "primary ohm", 4),
                                               {"secondary_ohm", "secondary ohm", 4},
                                               {"time_s", "time s", 2}}) {
    table.columns.push_back({fmt::format("first_{}", key), heading, networks[0].name, decimals});
    table.columns.push_back({fmt::format("second_{}", key), "", networks[1].name, decimals});
  }
  table.columns.push_back({"change_percent", "change", "%", 1});
  for (const auto& [first, second] : pairs) {
    for (std::size_t k = 0; k < 3; ++k) {
      const Zone& was = first.plan.zones.at(k);
      const Zone& is = second.plan.zones.at(k);
      table.rows.push_back({second.relay.name, static_cast<double>(k + 1), std::abs(was.reach),
                            std::abs(is.reach), secondary(first, std::abs(was.reach)),
                            secondary(second, std::abs(is.reach)), was.time, is.time,
                            100 * (std::abs(is.reach) / std::abs(was.reach) - 1)});
    }
  }
  return table;
}

// Two relays are compared if they have the same name, or if each network has only one relay.
void compare(std::span<const NamedNetwork> networks,
             const std::vector<std::vector<SetRelay>>& relays, std::span<const Fault> faults,
             std::vector<ResultTable>& tables) {
  std::vector<std::pair<SetRelay, SetRelay>> pairs;
  std::vector<SetRelay> kept;
  for (const SetRelay& second : relays[1]) {
    for (const SetRelay& first : relays[0]) {
      if (first.relay.name != second.relay.name && relays[0].size() + relays[1].size() > 2)
        continue;
      pairs.emplace_back(first, second);
      kept.emplace_back(second).plan.zones = first.plan.zones;
    }
  }
  if (pairs.empty())
    throw InputError("bewley relay: the two networks have no relay of the same name");
  tables.push_back(comparison_table(networks, pairs));
  const std::string name =
      fmt::format("{} with the settings of {}", networks[1].name, networks[0].name);
  tables.push_back(coordination_table({name, networks[1].network}, kept, faults,
                                      "Overlaps and gaps in " + name));
}

}  // namespace

std::vector<ResultTable> relay_tables(std::span<const NamedNetwork> networks,
                                      std::span<const Reference> chosen,
                                      const FaultChoice& choice) {
  std::vector<ResultTable> tables;
  std::vector<std::vector<SetRelay>> all;
  std::vector<Fault> faults;
  for (const NamedNetwork& named : networks) {
    const RelayNetwork& network = *named.network;
    std::vector<SetRelay>& relays = all.emplace_back(network.chosen_relays(chosen));
    faults = choice.vary({});
    for (const SetRelay& set : relays) {
      tables.push_back(basis_table(named.name, set));
      tables.push_back(settings_table(named.name, {&set, 1}));
      for (const Fault& fault : faults) tables.push_back(fault_table(named, set, fault, choice));
      tables.push_back(coordination_table(named, {&set, 1}, faults, "Overlaps and gaps"));
    }
    if (!relays.empty()) continue;
    if (network.grid().lines.empty())
      throw InputError(named.name + ": the network has no three-phase line");
    relays = network.all_relays();
    if (choice.kinds.empty() && choice.resistances.empty()) faults.clear();
    tables.push_back(settings_table(named.name, relays));
    tables.push_back(coordination_table(named, relays, faults, "Overlaps and gaps"));
  }
  if (networks.size() == 2) compare(networks, all, faults, tables);
  return tables;
}

}  // namespace bewley
