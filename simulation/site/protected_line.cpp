#include "simulation/site/protected_line.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "models/tower/line_constants.hpp"
#include "simulation/site/joints.hpp"

namespace bewley {
namespace {

using Kind = Joint::Kind;

// The result is empty unless the bus has exactly one source and one line.
SourceData source_at(const Network& network, std::string_view bus) {
  std::vector<PowerSource> sources;
  int lines = 0;
  for (const Component& component : network.components) {
    const auto* const source = std::get_if<PowerSource>(&component.model);
    const auto* const line = std::get_if<Line>(&component.model);
    if (source != nullptr && source->bus.name == bus) sources.push_back(*source);
    if (const auto* const generator = std::get_if<Generator>(&component.model);
        generator != nullptr && generator->bus.name == bus)
      sources.push_back(generator->subtransient_source());
    if (const auto* const inverter = std::get_if<Inverter>(&component.model);
        inverter != nullptr && inverter->bus.name == bus)
      return {};
    if (line != nullptr && (line->from.name == bus || line->to.name == bus)) ++lines;
  }
  if (sources.size() != 1 || lines != 1 || !network.frequency) return {};
  const auto impedance = [&network](const SeriesImpedance& of) {
    return std::complex(of.resistance,
                        2 * std::numbers::pi * network.frequency.value() * of.inductance);
  };
  return {impedance(sources[0].positive), impedance(sources[0].zero)};
}

// A recorder measures the current into the component that it names, or else into any line.
bool looks_into(const Recorder& recorder, std::string_view bus, const Component& component) {
  if (!recorder.is_at_bus() || bus_of(recorder.bus) != bus) return false;
  const std::optional<Reference>& carrier = recorder.line ? recorder.line : recorder.through;
  return carrier ? carrier->name == component.part.name
                 : std::holds_alternative<Line>(component.model);
}

std::string recorder_at(const Scenario& scenario, std::string_view bus,
                        const Component& component) {
  const std::vector<Recorder>& all = scenario.recorders.all;
  const auto found = std::ranges::find_if(all, [&](const Recorder& each) {
    return (each.line || each.through) && looks_into(each, bus, component);
  });
  return found == all.end() ? "" : found->name;
}

class Walker {
 public:
  explicit Walker(const Scenario& scenario) : scenario_(&scenario) {
    for (const Component& component : scenario.network.components) {
      for (const std::string_view bus : buses_of(component.model))
        users_[bus].push_back(&component);
    }
  }

  std::optional<LineData> between(const Recorder& local, const Recorder& remote) {
    const std::string_view start = bus_of(local.bus);
    const std::string_view end = bus_of(remote.bus);
    const std::optional<Path> path = shortest(
        start, end, [&](const Component& each) { return looks_into(local, start, each); },
        [&](const Component& each) { return looks_into(remote, end, each); });
    if (!path || path->length == 0) return std::nullopt;
    const auto any = [](const Component&) { return true; };
    constexpr double rounding = 1;  // m
    if (shortest(start, end, any, any).value().length < path->length - rounding)
      return std::nullopt;

    taken_ = {start};
    for (const Step& step : path->steps) {
      taken_.insert(step.to);
      used_.insert(step.link);
    }
    LineData line = empty_line();
    for (const Step& step : path->steps) {
      append(line, step);
      if (step.to != end) add_joints(line, step.to);
    }
    line.recorders[0].name = local.name;
    line.recorders[1].name = remote.name;
    line.local_source = source_at(scenario_->network, start);
    line.has_series_capacitor = layout_of(line).has(Kind::capacitor);
    return line;
  }

 private:
  struct Step {
    const Component* link = nullptr;
    std::string_view from;
    std::string_view to;
  };
  struct Path {
    double length = 0;
    std::vector<Step> steps;
  };
  using Filter = std::function<bool(const Component&)>;

  [[nodiscard]] LineData empty_line() const {
    LineData line{0, scenario_->network.frequency};
    line.tolerances.calibrate();
    line.tolerances.asymmetry = line.tolerances.coupling = 0;
    return line;
  }

  // The links from a bus. A series capacitor comes before the switch that bypasses it.
  [[nodiscard]] std::vector<Step> steps_from(std::string_view bus) const {
    std::vector<Step> steps;
    if (!users_.contains(bus)) return steps;
    for (const Component* const user : users_.at(bus)) {
      if (const auto ends = link_of(user->model))
        steps.push_back({user, bus, (*ends)[0] == bus ? (*ends)[1] : (*ends)[0]});
    }
    std::stable_partition(steps.begin(), steps.end(), [](const Step& step) {
      return !std::holds_alternative<Switchgear>(step.link->model);
    });
    return steps;
  }

  // Dijkstra's method, by the lengths of the lines.
  [[nodiscard]] std::optional<Path> shortest(std::string_view start, std::string_view end,
                                             const Filter& may_leave,
                                             const Filter& may_arrive) const {
    std::multimap<double, Step> open{{0, {nullptr, "", start}}};
    std::map<std::string_view, Step> reached;
    while (!open.empty()) {
      const auto [length, step] = *open.begin();
      open.erase(open.begin());
      if (!reached.try_emplace(step.to, step).second) continue;
      if (step.to == end) {
        Path path{length};
        for (Step each = step; each.link != nullptr; each = reached.at(each.from))
          path.steps.insert(path.steps.begin(), each);
        return path;
      }
      for (const Step& next : steps_from(step.to)) {
        if ((step.to == start && !may_leave(*next.link)) ||
            (next.to == end && !may_arrive(*next.link)))
          continue;
        const auto* const line = std::get_if<Line>(&next.link->model);
        open.emplace(length + (line != nullptr ? line->data.length : 0), next);
      }
    }
    return std::nullopt;
  }

  void append(LineData& line, const Step& step) const {
    if (const auto* const own = std::get_if<Line>(&step.link->model)) {
      extend(line, seen_from(scenario_->network, *step.link, bus_of(own->from) == step.from));
    } else if (const std::optional<Joint> joint = joint_of(scenario_->network, *step.link)) {
      change_layout(line).joints.emplace_back(*joint).distance = line.length;
    }
  }

  // Whether only loads and passive equipment lie at this bus and beyond it.
  [[nodiscard]] bool is_passive(std::string_view bus, const Component* entered_by,
                                std::set<std::string_view>& seen) const {
    if (taken_.contains(bus)) return false;
    if (!seen.insert(bus).second) return true;
    return std::ranges::all_of(users_.at(bus), [&](const Component* user) {
      if (user == entered_by) return true;
      return !is_active(user->model) &&
             std::ranges::all_of(buses_of(user->model), [&](std::string_view next) {
               return next == bus || is_passive(next, user, seen);
             });
    });
  }

  [[nodiscard]] bool is_passive(std::string_view bus, const Component* entered_by) const {
    std::set<std::string_view> seen;
    return is_passive(bus, entered_by, seen);
  }

  // Whether a recorder looks back from the end of this step, or from beyond a bus without a source.
  [[nodiscard]] bool leads_to_recorder(const Step& step, std::set<std::string_view> seen) const {
    if (taken_.contains(step.to) || !seen.insert(step.to).second) return false;
    if (!recorder_at(*scenario_, step.to, *step.link).empty()) return true;
    constexpr std::size_t most_buses = 8;  // Beyond so many, it is another part of the grid.
    const auto is_source = [](const Component* user) { return is_active(user->model); };
    return seen.size() < most_buses && std::ranges::none_of(users_.at(step.to), is_source) &&
           std::ranges::any_of(steps_from(step.to),
                               [&](const Step& next) { return leads_to_recorder(next, seen); });
  }

  // A branch ends at a recorder, at a dead end, or where the rest of the grid begins.
  LineData branch_from(Step step) {
    LineData branch = empty_line();
    for (;;) {
      const bool is_radial = is_passive(step.to, step.link);
      const bool goes_on = is_radial || leads_to_recorder(step, {});
      const bool is_new = taken_.insert(step.to).second;
      used_.insert(step.link);
      append(branch, step);
      branch.recorders[1].name = recorder_at(*scenario_, step.to, *step.link);
      if (!branch.recorders[1].name.empty() || !is_new || (!goes_on && branch.length > 0))
        return branch;
      std::vector<Step> onward = steps_from(step.to);
      std::erase_if(onward, [this](const Step& each) { return used_.contains(each.link); });
      std::stable_partition(onward.begin(), onward.end(),
                            [this](const Step& each) { return leads_to_recorder(each, {}); });
      if (!onward.empty()) used_.insert(onward[0].link);
      add_joints(branch, step.to);
      if (onward.empty()) {
        branch.recorders[1].is_dead_end = true;
        return branch;
      }
      step = onward[0];
    }
  }

  void add_joints(LineData& line, std::string_view bus) {
    std::vector<Joint> joints;
    for (const Step& step : steps_from(bus)) {
      const bool is_bypass =
          taken_.contains(step.to) && !std::holds_alternative<Line>(step.link->model);
      if (used_.contains(step.link) || is_bypass) continue;
      joints.push_back({.kind = Kind::branch,
                        .name = step.link->part.name,
                        .branch = std::make_shared<const LineData>(branch_from(step))});
    }
    for (const Component* const user : users_.at(bus)) {
      if (link_of(user->model)) continue;
      std::optional<Joint> joint = joint_of(scenario_->network, *user);
      if (!joint) continue;
      const auto is_load = [&](std::string_view next) {
        return next == bus || is_passive(next, user);
      };
      if (joint->kind == Kind::infeed && !is_active(user->model) &&
          std::ranges::all_of(buses_of(user->model), is_load))
        joint->kind = Kind::load;
      joints.push_back(*std::move(joint));
    }
    for (Joint& joint : joints) joint.distance = line.length;
    std::ranges::move(joints, std::back_inserter(change_layout(line).joints));
  }

  const Scenario* scenario_;
  std::map<std::string_view, std::vector<const Component*>> users_;  ///< By bus.
  std::set<std::string_view> taken_;  ///< The buses that belong to the line so far.
  std::set<const Component*> used_;
};

const Component* coupled_component(const Network& network, const Component& line) {
  const std::optional<Reference> other = network.coupled_to(line.part.name);
  const auto found = std::ranges::find_if(network.components, [&other](const Component& each) {
    return other && each.part.name == other->name && std::holds_alternative<Line>(each.model);
  });
  return found == network.components.end() ? nullptr : &*found;
}

PhaseData mutual_between(const Line& line, const Line& other) {
  const std::optional<ModeConstants>& stated =
      (line.coupling ? line : other).coupling.value().mutual;
  if (stated) return mutual_of(stated->resistance, stated->inductance, stated->capacitance);
  const LineSection& section = (line.coupling ? line : other).sections[0];
  return mutual_of(*section.tower, line.sections[0].circuit, section.data.frequency.value());
}

}  // namespace

LineData seen_from(const Network& network, const Component& line, bool from_start) {
  const Line& own = std::get<Line>(line.model);
  LineData data = own.data;
  const bool is_coupled = network.coupled_to(line.part.name).has_value();
  data.stated_wave_speed = data.wave_speed();
  for (std::size_t k = 0; k < own.sections.size(); ++k) {
    LineData& section = data.sections.empty() ? data : data.sections[k];
    section.stated_wave_speed = section.wave_speed();
    section.aerial_modes = own.sections[k].aerial_modes(is_coupled);
  }
  data.local_source = source_at(network, own.from.name);
  data.remote_source = source_at(network, own.to.name);
  LineLayout& layout = change_layout(data);
  layout.legs = {{line.part.name, data.length, data.length}};
  for (const Component& each : network.components) {
    const auto* const bank = std::get_if<SeriesCapacitor>(&each.model);
    if (bank == nullptr || !bank->place.is_on_line || bank->place.to.name != line.part.name)
      continue;
    data.has_series_capacitor = true;
    std::optional<Joint> joint = joint_of(network, each);
    if (!joint) continue;
    joint->distance = bus_of(bank->place.from) == bus_of(own.from) ? 0 : data.length;
    layout.joints.insert(joint->distance == 0 ? layout.joints.begin() : layout.joints.end(),
                         *joint);
  }
  data.is_alone = std::ranges::count_if(network.components, [](const Component& each) {
                    return std::holds_alternative<Line>(each.model) ||
                           std::holds_alternative<Feeder>(each.model);
                  }) == 1;
  // The scenario describes the line's asymmetry, and shows whether it has a parallel circuit.
  data.tolerances.calibrate();
  data.tolerances.asymmetry = 0;
  if (!is_coupled) data.tolerances.coupling = 0;
  if (!from_start) data.reverse();
  return data;
}

PhaseData mutual_of(const Tower& tower, std::size_t circuit, double frequency) {
  const PhaseData both = constants_of(tower, frequency);
  const auto block = [circuit](const Matrix& of) {
    Matrix part(3, std::vector<double>(3));
    for (std::size_t row = 0; row < 3; ++row) {
      for (std::size_t k = 0; k < 3; ++k)
        part[row][k] = of[3 * circuit + row][3 * (1 - circuit) + k];
    }
    return part;
  };
  return {block(both.resistance), block(both.inductance), block(both.capacitance)};
}

void add_parallel_circuit(const Scenario& scenario, const Component& line, bool from_start,
                          LineData& data) {
  const Component* const other = coupled_component(scenario.network, line);
  if (other == nullptr) return;
  const Line& own = std::get<Line>(line.model);
  const Line& second = std::get<Line>(other->model);
  LineData circuit = seen_from(scenario.network, *other, from_start);
  ParallelCircuit parallel{nullptr, mutual_between(own, second)};
  for (std::size_t end = 0; end < 2; ++end) {
    const auto side = (end == 0) == from_start ? &Line::from : &Line::to;
    parallel.shares_bus.at(end) = (own.*side).name == (second.*side).name;
    circuit.recorders.at(end).name = recorder_at(scenario, bus_of(second.*side), *other);
  }
  parallel.line = std::make_shared<const LineData>(std::move(circuit));
  change_layout(data).parallel = std::move(parallel);
}

std::optional<LineData> line_between(const Scenario& scenario, const Recorder& local,
                                     const Recorder& remote) {
  if (!scenario.network.frequency) return std::nullopt;
  return Walker(scenario).between(local, remote);
}

}  // namespace bewley
