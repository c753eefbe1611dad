#include "simulation/flow/bus_levels.hpp"

#include <boost/pending/disjoint_sets.hpp>
#include <set>

namespace bewley {
namespace {

bool is_transformer(const Model& model) {
  const auto* const saturable = std::get_if<Saturable>(&model);
  return std::holds_alternative<PowerTransformer>(model) ||
         std::holds_alternative<IdealTransformer>(model) ||
         (saturable != nullptr && saturable->windings.size() > 1);
}

// A zone is a set of buses with no transformer between them. It has the number of one of its buses.
class Zones {
 public:
  Zones(const Network& network, const Assembly& assembly)
      : levels_(assembly.buses.size()), ranks_(levels_.size()) {
    std::set<std::string_view> transformers;
    for (const auto& [part, model] : network.components) {
      if (is_transformer(model)) transformers.insert(part.name);
    }
    boost::disjoint_sets_with_storage<> sets(assembly.buses.size());
    ByName<std::size_t> first_bus;  // Of each component.
    for (const auto& [name, bus] : assembly.buses) {
      const std::size_t number = zones_.size();
      zones_[name] = number;
      for (const std::string& user : bus.users) {
        if (!transformers.contains(user))
          sets.union_set(number, first_bus.try_emplace(user, number).first->second);
      }
    }
    for (auto& entry : zones_) entry.second = sets.find_set(entry.second);
    for (const Component& component : network.components) take_rating(component.model);
    find_shifts(network);
  }

  [[nodiscard]] const BusLevel& at(std::string_view bus) const {
    return levels_[zones_.find(bus)->second];
  }

 private:
  [[nodiscard]] std::size_t zone_of(const Reference& terminal) const {
    return zones_.find(split_terminal(terminal.name).bus)->second;
  }

  // A load's or a machine's rating is nearer to the nominal voltage than a tapped winding's is.
  void take_rating(const Model& model) {
    const auto take = [this](const Reference& bus, double voltage, int rank) {
      const std::size_t zone = zone_of(bus);
      if (voltage == 0 || rank <= ranks_[zone]) return;
      ranks_[zone] = rank;
      levels_[zone].voltage = voltage * (split_terminal(bus.name).phase ? std::numbers::sqrt3 : 1);
    };
    if (const auto* const source = std::get_if<PowerSource>(&model))
      take(source->bus, source->voltage, 1);
    if (const auto* const transformer = std::get_if<PowerTransformer>(&model)) {
      for (const PowerTransformer::Winding& winding : transformer->windings)
        take(winding.bus, winding.voltage, 2);
    }
    if (const auto* const load = std::get_if<Load>(&model)) take(load->bus, load->voltage, 3);
    if (const auto* const generator = std::get_if<Generator>(&model))
      take(generator->bus, generator->rating.voltage, 3);
    if (const auto* const inverter = std::get_if<Inverter>(&model))
      take(inverter->bus, inverter->rating.voltage, 3);
  }

  void find_shifts(const Network& network) {
    std::multimap<std::size_t, std::pair<std::size_t, int>>
        leads;  // To each neighbour, in steps of 30 degrees.
    std::vector<std::size_t> roots;
    for (const auto& [part, model] : network.components) {
      if (const auto* const transformer = std::get_if<PowerTransformer>(&model)) {
        const std::size_t primary = zone_of(transformer->windings[0].bus);
        const std::size_t secondary = zone_of(transformer->windings[1].bus);
        leads.insert({{primary, {secondary, -transformer->clock}},
                      {secondary, {primary, transformer->clock}}});
      }
      const Dispatch* const dispatch = dispatch_of(model);
      const bool is_slack = dispatch != nullptr && dispatch->type == FlowType::slack;
      const auto* const source = std::get_if<PowerSource>(&model);
      const auto* const generator = std::get_if<Generator>(&model);
      if (source != nullptr && (is_slack || dispatch == nullptr))
        roots.push_back(zone_of(source->bus));
      if (generator != nullptr && is_slack) roots.push_back(zone_of(generator->bus));
    }
    std::map<std::size_t, int> clocks;
    for (const std::size_t root : roots) {
      if (!clocks.try_emplace(root, 0).second) continue;
      for (std::vector<std::size_t> open{root}; !open.empty();) {
        const std::size_t zone = open.back();
        open.pop_back();
        levels_[zone].shift = std::remainder(clocks[zone], 12) * 30 * degree;
        for (auto [next, end] = leads.equal_range(zone); next != end; ++next) {
          if (clocks.try_emplace(next->second.first, clocks[zone] + next->second.second).second)
            open.push_back(next->second.first);
        }
      }
    }
  }

  ByName<std::size_t> zones_;  ///< Per bus.
  std::vector<BusLevel> levels_;
  std::vector<int> ranks_;  ///< How well each zone's voltage is known.
};

}  // namespace

ByName<BusLevel> bus_levels(const Network& network, const Assembly& assembly) {
  const Zones zones(network, assembly);
  ByName<BusLevel> levels;
  for (const auto& entry : assembly.buses) {
    BusLevel& level = levels[entry.first] = zones.at(entry.first);
    if (const double base = network.bases.voltage_at(entry.first); base > 0) level.voltage = base;
  }
  return levels;
}

}  // namespace bewley
