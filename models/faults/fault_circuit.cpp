// The primitives of a fault.
#include <fmt/format.h>

#include <algorithm>

#include "models/faults/fault.hpp"
#include "records/feeder_data.hpp"

namespace bewley {
namespace {

using Action = Operation::Action;

// A fault that breaks a conductor or joins two circuits lies at least this far inside its lines.
// The recorders at their ends then measure it in the right line.
constexpr double least_inset = 1;  // m

class FaultBuilder {
 public:
  FaultBuilder(const Fault& fault, Assembly& assembly, PartIndex part)
      : fault_(&fault), assembly_(&assembly), part_(part), stages_(fault.stages()) {
    for (const FaultStage& stage : stages_) {
      for (const std::size_t phase : stage.phases) {
        used_.at(phase) = true;
        broken_.at(phase) = broken_.at(phase) || stage.is_open;
      }
    }
  }

  void build() {
    join();
    assembly_->fault_points[assembly_->circuit.parts[part_].name] = sides_[0];
    if (fault_->phases.empty()) return;
    check();
    start_ = {fault_->time};
    if (fault_->inception_angle) {
      const Nodes first = conductors_of(stages_[0]);
      start_.point_on_wave = {between(first[0], first.size() == 2 ? first[1] : ground),
                              *fault_->inception_angle};
    }
    if (fault_->stroke) add_stroke(*fault_->stroke);
    add_breaks();
    add_short_circuit();
  }

 private:
  /// A resistance from a node to the star point, or from the star point to ground.
  struct Arm {
    Node node = ground;
    double resistance = 0;
    std::vector<Operation> operations;

    [[nodiscard]] bool is_closed() const {
      return !operations.empty() && operations.back().action == Action::close;
    }
  };

  [[nodiscard]] const FaultStage* first_break() const {
    const auto found = std::ranges::find_if(stages_, &FaultStage::is_open);
    return found == stages_.end() ? nullptr : &*found;
  }

  void refuse_beyond(double length, const std::string& what) const {
    constexpr double rounding = 1e-12;
    if (fault_->distance <= length * (1 + rounding)) return;
    const Reference& stated = fault_->stated_distance;
    throw InputError(stated.place,
                     fmt::format("{} is {}, but {} is {} long", stated.path,
                                 fault_->share ? fmt::format("{}, or {}", stated.name,
                                                             format_quantity(fault_->distance,
                                                                             Dimension::length))
                                               : stated.name,
                                 what, format_quantity(length, Dimension::length)));
  }

  [[nodiscard]] double inset(const LineRoute& route, double distance) const {
    if (first_break() == nullptr && !fault_->joins_circuits()) return distance;
    if (route.length < 2 * least_inset)
      fault_->kind.refuse("the line or section there is too short for it");
    return std::clamp(distance, least_inset, route.length - least_inset);
  }

  void join_route(LineRoute& route, double distance) {
    if (fault_->phases.empty() && !fault_->is_recorded) return;
    if (first_break() != nullptr) {
      sides_ = assembly_->cut(route, inset(route, distance), part_, broken_);
    } else {
      sides_.fill(assembly_->tap(route, inset(route, distance), part_));
    }
  }

  void join_feeder(FeederRoutes& feeder, const Reference& name) {
    const FeederData& data = *feeder.data;
    const std::size_t end = fault_->end_on(data);
    refuse_beyond(data.buses[end].distance,
                  fmt::format("the way to bus \"{}\"", data.buses[end].name));
    const std::size_t number = data.section_at(fault_->distance, end);
    const FeederBus& next = data.buses[number];
    for (const FaultStage& stage : stages_) {
      for (const std::size_t phase : stage.phases) {
        if (!next.phases.at(phase))
          stage.kind.refuse(fmt::format("section {} has no phase {}", next.section, "ABC"[phase]));
      }
    }
    join_route(feeder.sections[number], fault_->distance - data.buses[next.parent].distance);
    if (!sides_[0].empty()) assembly_->route(name).parts.push_back(part_);
  }

  void join_other_circuit() {
    const Reference& kind = std::ranges::find_if(stages_, [](const FaultStage& stage) {
                              return !stage.other_phases.empty();
                            })->kind;
    if (!fault_->line) kind.refuse("a fault between two circuits must be on a line");
    if (!fault_->other_line)
      kind.refuse(R"(no line is coupled to this one; name the second circuit in "other_line")");
    const Reference& name = *fault_->other_line;
    LineRoute& route = assembly_->route(name);
    if (route.line == nullptr || route.points[0].nodes.size() != 3 ||
        name.name == fault_->line->name)
      name.refuse("it must be another three-phase line");
    refuse_beyond(route.length, fmt::format("line \"{}\"", name.name));
    other_circuit_ = assembly_->tap(route, inset(route, fault_->distance), part_);
  }

  void join() {
    if (fault_->joins_circuits()) join_other_circuit();
    const std::optional<Reference>& line = fault_->line;
    if (!line) {
      if (const FaultStage* const open = first_break())
        open->kind.refuse("an open conductor must be on a line");
      sides_.fill(assembly_->connect(fault_->bus.value(), fault_->bus_phases, used_));
      return;
    }
    if (const auto feeder = assembly_->feeders.find(line->name); feeder != assembly_->feeders.end())
      return join_feeder(feeder->second, *line);
    LineRoute& route = assembly_->route(*line);
    if (fault_->toward) fault_->toward->refuse(fmt::format("\"{}\" is no feeder", line->name));
    refuse_beyond(route.length, fmt::format("line \"{}\"", line->name));
    join_route(route, fault_->distance);
  }

  void check() const {
    for (const FaultStage& stage : stages_) {
      if (std::ranges::max(stage.phases) >= sides_[0].size())
        stage.kind.refuse("there is only one phase, which is A");
    }
    if (stages_.size() <= fault_->later_stages.size())
      assembly_->note(part_, "ends with its duration, before its last stage");
    if (fault_->duration && first_break() != nullptr)
      assembly_->note(part_, "leaves its conductors open after its duration");
    if (assembly_->step != unstepped) return;
    if (fault_->stroke) fault_->kind.refuse("a stroke has no phasors; it must be stepped");
    if (fault_->arc && !fault_->is_open)
      fault_->kind.refuse("an arc has no phasors; step it, or give a resistance in its place");
    if (stages_.size() > 1)
      stages_[1].kind.refuse("a fault that evolves has no phasors; it must be stepped");
  }

  [[nodiscard]] Nodes conductors_of(const FaultStage& stage) const {
    Nodes nodes;
    for (const std::size_t phase : stage.phases)
      nodes.push_back(sides_.at(stage.is_beyond ? 1 : 0)[phase]);
    for (const std::size_t phase : stage.other_phases) nodes.push_back(other_circuit_[phase]);
    return nodes;
  }

  [[nodiscard]] Operation at(double delay, Action action) const {
    return {action, {start_.time, start_.point_on_wave, delay}};
  }

  void add_switch(Node from, Node to, Arm arm) {
    if (fault_->duration && arm.is_closed())
      arm.operations.push_back(at(*fault_->duration, Action::open_at_current_zero));
    assembly_->circuit.switches.push_back(
        {part_, between(from, to), arm.resistance, false, std::move(arm.operations)});
  }

  void add_stroke(const Fault::Stroke& stroke) {
    const Node struck = sides_[0][fault_->phases[0]];
    stroke.impulse.add(*assembly_, part_, struck, start_);
    if (stroke.channel)
      add_switch(struck, ground, {struck, *stroke.channel, {at(0, Action::close)}});
  }

  void add_breaks() {
    Phases is_added{};
    for (const FaultStage& stage : stages_) {
      for (const std::size_t phase : stage.phases) {
        if (!stage.is_open || std::exchange(is_added.at(phase), true)) continue;
        assembly_->circuit.switches.push_back({part_,
                                               between(sides_[0][phase], sides_[1][phase]),
                                               0,
                                               true,
                                               {at(stage.after, Action::open_at_current_zero)}});
      }
    }
  }

  // From this time on, exactly the arms of these nodes with this resistance are closed.
  void close_only(const Nodes& nodes, double resistance, double delay,
                  std::vector<Arm>& arms) const {
    for (const Node node : nodes) {
      const auto is_same = [&](const Arm& arm) {
        return arm.node == node && arm.resistance == resistance;
      };
      if (std::ranges::none_of(arms, is_same)) arms.push_back({node, resistance});
    }
    for (Arm& arm : arms) {
      const bool closes = arm.resistance == resistance && std::ranges::count(nodes, arm.node) > 0;
      if (closes != arm.is_closed())
        arm.operations.push_back(at(delay, closes ? Action::close : Action::open_at_current_zero));
    }
  }

  void add_arm(const Arm& arm, Node end) {
    if (!fault_->arc) return add_switch(arm.node, end, arm);
    const ArcPlace place{part_, assembly_->circuit.switches.size(), arm.node,
                         assembly_->inner_node(part_, "arc"), end};
    add_switch(arm.node, place.root, arm);
    std::visit([&](const auto& arc) { arc.add(*assembly_, place); }, *fault_->arc);
  }

  void add_short_circuit() {
    std::vector<Arm> arms;
    std::vector<Arm> to_ground;
    double resistance = fault_->resistance;
    double ground_resistance = fault_->ground_resistance;
    for (const FaultStage& stage : std::span(stages_).subspan(fault_->stroke ? 1 : 0)) {
      resistance = stage.resistance.value_or(resistance);
      ground_resistance = stage.ground_resistance.value_or(ground_resistance);
      close_only(stage.is_open ? Nodes{} : conductors_of(stage), resistance, stage.after, arms);
      close_only(stage.grounded ? Nodes{ground} : Nodes{}, ground_resistance, stage.after,
                 to_ground);
    }
    if (arms.empty()) return;
    if (arms.size() == 1 && to_ground.size() == 1) {
      arms[0].resistance += to_ground[0].resistance;
      return add_arm(arms[0], ground);
    }
    const Node star = assembly_->inner_node(part_, "star");
    for (const Arm& arm : arms) add_arm(arm, star);
    for (Arm& arm : to_ground) {
      if (stages_.size() == 1) {
        assembly_->circuit.add_series(part_, between(star, ground), arm.resistance, 0);
      } else {
        assembly_->circuit.switches.push_back({.part = part_,
                                               .port = between(star, ground),
                                               .resistance = arm.resistance,
                                               .operations = std::move(arm.operations),
                                               .is_internal = true});
      }
    }
  }

  const Fault* fault_;
  Assembly* assembly_;
  PartIndex part_;
  std::vector<FaultStage> stages_;
  Phases used_{};
  Phases broken_{};
  std::array<Nodes, 2>
      sides_;  ///< The conductors at the fault. The two differ in the broken phases.
  Nodes other_circuit_;
  Instant start_;
};

}  // namespace

void Fault::expand(Assembly& assembly, PartIndex part) const {
  FaultBuilder(*this, assembly, part).build();
}

}  // namespace bewley
