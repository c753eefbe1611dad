#include "simulation/site/joints.hpp"

#include <algorithm>
#include <numeric>

namespace bewley {
namespace {

using Kind = Joint::Kind;

template <class Type, class... Types>
constexpr bool is_one_of = (std::is_same_v<Type, Types> || ...);

template <class Equipment>
std::vector<const Reference*> terminals_of(const Equipment& each) {
  std::vector<const Reference*> terminals;
  if constexpr (requires { each.place; }) {
    if (!each.place.is_on_line) terminals = {&each.place.from, &each.place.to};
  } else if constexpr (std::is_same_v<Equipment, Switchgear>) {
    if (!each.is_on_line) terminals = {&each.from, &each.to};
  } else if constexpr (std::is_same_v<Equipment, Coupled>) {
    for (const Reference& terminal : each.from) terminals.push_back(&terminal);
    for (const Reference& terminal : each.to) terminals.push_back(&terminal);
  } else if constexpr (std::is_same_v<Equipment, Saturable>) {
    for (const Saturable::Winding& winding : each.windings)
      terminals.insert(terminals.end(), {&winding.from, &winding.to});
  } else if constexpr (std::is_same_v<Equipment, PowerTransformer>) {
    terminals = {&each.windings[0].bus, &each.windings[1].bus};
  } else if constexpr (std::is_same_v<Equipment, IdealTransformer>) {
    terminals = {&each.primary, &each.secondary};
  } else if constexpr (requires { each.bus; }) {
    terminals = {&each.bus};
  } else {
    terminals = {&each.from, &each.to};
  }
  return terminals;
}

Complex impedance_of(const SeriesImpedance& of, double omega) {
  return {of.resistance, omega * of.inductance};
}

std::optional<Joint> joint_of(const Branch& branch, double omega) {
  if (branch.capacitance == 0.0) return std::nullopt;
  const Complex impedance = branch.capacitance ? Complex(0, -1 / (omega * *branch.capacitance))
                                               : impedance_of(branch.series, omega);
  if (!is_ground(branch.from.name) && !is_ground(branch.to.name))
    return Joint{branch.capacitance ? Kind::capacitor : Kind::series, 0, "", impedance, impedance};
  if (impedance == 0.0) return Joint{Kind::infeed};
  return Joint{Kind::shunt, 0, "", 1.0 / impedance, 1.0 / impedance};
}

std::optional<Joint> joint_of(const SeriesCapacitor& bank, double omega) {
  const Complex impedance(0, -1 / (omega * bank.capacitance));
  return Joint{Kind::capacitor, 0, "", impedance, impedance};
}

std::optional<Joint> joint_of(const ShuntReactor& reactor, double omega) {
  const Complex coil = impedance_of(reactor.coil, omega);
  const Complex neutral = impedance_of(reactor.neutral.value_or(SeriesImpedance{}), omega);
  return Joint{Kind::shunt, 0, "", 1.0 / coil, 1.0 / (coil + 3.0 * neutral)};
}

std::optional<Joint> joint_of(const Load& load, double /*omega*/) {
  const Complex sum = std::reduce(load.admittances.begin(), load.admittances.end());
  const Complex positive = load.connection == Load::Connection::delta ? sum : sum / 3.0;
  return Joint{Kind::load, 0, "", positive,
               load.connection == Load::Connection::grounded_star ? positive : 0};
}

template <class Equipment>
std::optional<Joint> joint_of(const Equipment& /*each*/, double /*omega*/) {
  if constexpr (is_one_of<Equipment, Ccvt, CurrentTransformer, Line, LineTrap, Switchgear,
                          Varistor>)
    return std::nullopt;
  return Joint{Kind::infeed};
}

}  // namespace

std::vector<std::string_view> buses_of(const Model& model) {
  std::vector<std::string_view> buses;
  for (const Reference* const terminal :
       std::visit([](const auto& each) { return terminals_of(each); }, model)) {
    if (!is_ground(terminal->name) && std::ranges::count(buses, bus_of(*terminal)) == 0)
      buses.push_back(bus_of(*terminal));
  }
  return buses;
}

std::optional<std::array<std::string_view, 2>> link_of(const Model& model) {
  const auto carries_line = []<class Equipment>(const Equipment& each) {
    if constexpr (std::is_same_v<Equipment, Switchgear>) return each.initially_closed;
    return is_one_of<Equipment, Branch, CurrentTransformer, Line, LineTrap, SeriesCapacitor>;
  };
  if (!std::visit(carries_line, model)) return std::nullopt;
  const std::vector<std::string_view> buses = buses_of(model);
  return buses.size() == 2 ? std::optional(std::array{buses[0], buses[1]}) : std::nullopt;
}

bool is_active(const Model& model) {
  return std::visit(
      []<class Equipment>(const Equipment&) {
        return is_one_of<Equipment, Generator, Inverter, PowerSource>;
      },
      model);
}

std::optional<Joint> joint_of(const Network& network, const Component& component) {
  if (!network.frequency) return std::nullopt;
  const double omega = full_turn * *network.frequency;
  std::optional<Joint> joint =
      std::visit([omega](const auto& each) { return joint_of(each, omega); }, component.model);
  if (joint) joint->name = component.part.name;
  return joint;
}

}  // namespace bewley
