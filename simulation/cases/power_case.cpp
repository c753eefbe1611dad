#include "simulation/cases/power_case.hpp"

#include <fmt/format.h>

#include <boost/pending/disjoint_sets.hpp>
#include <set>

#include "records/base/strings.hpp"

namespace bewley {
namespace {

std::string listed(const std::vector<std::string>& labels) {
  constexpr std::size_t most = 8;
  const auto shown = std::span(labels).first(std::min(most, labels.size()));
  return fmt::format("{}{}", fmt::join(shown, ", "),
                     labels.size() > most ? fmt::format(" and {} more", labels.size() - most) : "");
}

void warn(PowerCase& data, const std::vector<std::string>& labels, std::string_view text) {
  if (!labels.empty()) data.warnings.push_back(fmt::format("{}: {}", text, listed(labels)));
}

void drop_dead_parts(PowerCase& data) {
  const auto is_out = [&data](std::size_t bus) { return !data.buses[bus].is_in_service; };
  const auto touches_dead_bus = [&](const PowerCase::Branch& branch) {
    return is_out(branch.from) || is_out(branch.to);
  };
  std::erase_if(data.branches, touches_dead_bus);
  boost::disjoint_sets_with_storage<> islands(data.buses.size());
  for (const PowerCase::Branch& branch : data.branches) islands.union_set(branch.from, branch.to);
  std::set<std::size_t> live;
  for (std::size_t k = 0; k < data.buses.size(); ++k) {
    if (data.buses[k].type == FlowType::slack && !is_out(k)) live.insert(islands.find_set(k));
  }
  if (live.empty()) throw InputError(data.place, "the case has no swing bus, of type 3");
  std::vector<std::string> cut_off;
  for (std::size_t k = 0; k < data.buses.size(); ++k) {
    if (is_out(k)) ++data.omissions["buses out of service, with their equipment"];
    if (is_out(k) || live.contains(islands.find_set(k))) continue;
    data.buses[k].is_in_service = false;
    cut_off.push_back(data.buses[k].label);
  }
  warn(data, cut_off,
       "no branch in service joins these buses to a swing bus, so they are left out");
  std::erase_if(data.branches, touches_dead_bus);
  const auto is_on_dead_bus = [&](const auto& device) { return is_out(device.bus); };
  std::erase_if(data.loads, is_on_dead_bus);
  std::erase_if(data.shunts, is_on_dead_bus);
  std::erase_if(data.generators, is_on_dead_bus);
}

// Some cases got their step-up transformers later, and still have the types on the high side.
void set_generator_types(PowerCase& data) {
  std::set<std::size_t> with_generator;
  for (const PowerCase::Generator& generator : data.generators)
    with_generator.insert(generator.bus);
  const auto lacks_generator = [&](std::size_t bus) {
    return data.buses[bus].type != FlowType::pq && !with_generator.contains(bus);
  };
  std::set<std::size_t> behind_step_up;
  for (const PowerCase::Branch& branch : data.branches) {
    if (branch.is_transformer && lacks_generator(branch.from)) behind_step_up.insert(branch.to);
    if (branch.is_transformer && lacks_generator(branch.to)) behind_step_up.insert(branch.from);
  }
  std::vector<std::string> moved;
  for (PowerCase::Generator& generator : data.generators) {
    const PowerCase::Bus& bus = data.buses[generator.bus];
    generator.type = bus.type;
    const bool can_regulate = generator.voltage > 0 && !generator.has_fixed_reactive_power;
    if (bus.type == FlowType::pq && can_regulate && behind_step_up.contains(generator.bus)) {
      generator.type = FlowType::pv;
      moved.push_back(bus.label);
    }
    if (generator.type == FlowType::pv && !can_regulate) generator.type = FlowType::pq;
    if (generator.voltage <= 0) generator.voltage = std::abs(bus.stored_voltage);
    if (generator.type != FlowType::pv || generator.regulated == generator.bus ||
        (generator.regulated && !data.buses[*generator.regulated].is_in_service))
      generator.regulated.reset();
  }
  warn(data, moved,
       "the generators at these buses of type 1 hold their voltages, because the bus of type 2 or "
       "3 beyond their transformer has no generator");
  std::vector<std::string> added;
  for (std::size_t k = 0; k < data.buses.size(); ++k) {
    const PowerCase::Bus& bus = data.buses[k];
    if (bus.type != FlowType::slack || !bus.is_in_service || !lacks_generator(k)) continue;
    data.generators.push_back(
        {.bus = k, .voltage = std::abs(bus.stored_voltage), .type = FlowType::slack});
    added.push_back(bus.label);
  }
  warn(data, added,
       "a source at the stored voltage is added to each swing bus that has no generator");
}

void agree_on_voltages(PowerCase& data) {
  std::map<std::size_t, double> voltages;
  std::vector<std::string> differing;
  for (PowerCase::Generator& generator : data.generators) {
    if (generator.type == FlowType::pq) continue;
    const std::size_t bus = generator.regulated.value_or(generator.bus);
    const double first = voltages.try_emplace(bus, generator.voltage).first->second;
    if (std::exchange(generator.voltage, first) != first)
      differing.push_back(data.buses[bus].label);
  }
  warn(data, differing,
       "the generators of these buses ask for different voltages, and the first one holds");
}

}  // namespace

std::optional<int> PowerCase::Branch::clock() const {
  constexpr double rounding = 1e-9;
  const double steps = std::remainder(shift / (30 * degree), 12);
  if (std::abs(steps - std::round(steps)) > rounding) return std::nullopt;
  return (static_cast<int>(std::round(steps)) + 12) % 12;
}

std::string UniqueNames::take(const std::string& name) {
  const int number = ++uses_[name];
  return number == 1 ? name : take(fmt::format("{}_{}", name, number));
}

void PowerCase::add_bus(std::int64_t number, Bus bus) {
  const auto [entry, is_new] = by_number_.try_emplace(number, buses.size());
  if (!is_new)
    throw InputError(bus.place, fmt::format("bus {} is given twice, first on line {}", number,
                                            buses[entry->second].place.line));
  bus.label = std::to_string(number);
  if (bus.stored_voltage == 0.0) bus.stored_voltage = 1;
  buses.push_back(std::move(bus));
}

std::size_t PowerCase::find_bus(std::int64_t number, const Place& where) const {
  const auto found = by_number_.find(number);
  if (found == by_number_.end())
    throw InputError(where, fmt::format("the case has no bus {}", number));
  return found->second;
}

void PowerCase::settle() {
  drop_dead_parts(*this);
  set_generator_types(*this);
  agree_on_voltages(*this);
  UniqueNames names;
  for (Generator& generator : generators)
    generator.name = names.take("gen_" + buses[generator.bus].label);
  for (Branch& branch : branches) {
    constexpr double least_impedance = 1e-9;  // pu. Rounding would hide the power through less.
    if (std::abs(branch.impedance) < least_impedance) branch.impedance = 0;
    const Bus& from = buses[branch.from];
    const Bus& to = buses[branch.to];
    branch.name = names.take(fmt::format("{}_{}_{}", branch.is_transformer ? "transformer" : "line",
                                         from.label, to.label));
  }
}

}  // namespace bewley
