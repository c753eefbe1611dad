#include "simulation/flow/network_flow.hpp"

#include <fmt/format.h>

#include "simulation/flow/bus_levels.hpp"
#include "simulation/flow/newton.hpp"
#include "solver/phasor/nodal_matrix.hpp"

namespace bewley {
namespace {

constexpr double usual_base_power = 100e6;

double peak_of(double line_voltage) { return line_voltage / std::sqrt(1.5); }

class NetworkFlow {
 public:
  explicit NetworkFlow(const Network& network)
      : network_(&network),
        assembly_(assemble(network, {}, unstepped)),
        levels_(bus_levels(network, assembly_)),
        matrix_(nodal_matrix(assembly_.circuit, network.frequency.value())) {
    problem_.base_power = network.bases.power > 0 ? network.bases.power : usual_base_power;
    problem_.has_limits = network.flow.has_limits;
    for (const auto& entry : levels_) scale_ = std::max(scale_, peak_of(entry.second.voltage));
    // With these factors, a current of 1 pu into a bus is the conjugate of the bus's weights.
    const double per_ampere = scale_ / (2 * problem_.base_power);
    for (const auto& [row, column, value] : matrix_.admittances)
      problem_.admittances.push_back({row, column, value * per_ampere * scale_});
    for (const Complex current : matrix_.injected)
      problem_.injected.push_back(current * per_ampere);
    for (const FlowTerminal& terminal : assembly_.flow_terminals) add_device(terminal);
    for (const FlowTerminal& terminal : assembly_.flow_terminals) {
      const Complex admittance =
          terminal.admittance * std::pow(level(terminal.bus).voltage, 2) / problem_.base_power;
      problem_.devices.push_back(
          {.bus = number_of(terminal.bus), .power = {0, 0, std::conj(admittance)}});
    }
  }

  FlowLog solve(std::vector<OperatingPoint>& points) const {
    const FlowSolution solution = solve_flow(problem_);
    FlowLog log{solution.iterations, solution.mismatch};
    points.resize(assembly_.circuit.parts.size());
    const bool is_all_dead =
        std::ranges::count(solution.voltages, 0.0) == std::ssize(solution.voltages);
    for (std::size_t k = 0; k < assembly_.flow_terminals.size(); ++k) {
      const FlowTerminal& terminal = assembly_.flow_terminals[k];
      const Complex voltage = solution.voltages[problem_.devices[k].bus];
      if (voltage == 0.0 && !terminal.dispatch.is_load) {
        terminal.bus.refuse(is_all_dead
                                ? R"(the load flow has no slack; give one source "flow: slack")"
                                : "at the start, nothing joins that bus to a slack or to a source "
                                  "with a fixed voltage");
      }
      points[terminal.part] = {
          (voltage == 0.0 ? 1 : voltage) * peak_of(level(terminal.bus).voltage),
          solution.powers[k] * problem_.base_power};
      if (solution.is_at_limit[k]) log.at_limit.insert(terminal.part);
    }
    return log;
  }

 private:
  [[nodiscard]] const BusLevel& level(const Reference& bus) const { return levels_.at(bus.name); }

  // A network without a slack follows its first source.
  [[nodiscard]] double first_source_angle() const {
    for (const Component& component : network_->components) {
      const auto* const source = std::get_if<PowerSource>(&component.model);
      if (source != nullptr && !source->dispatch) return source->angle;
    }
    return 0;
  }

  std::size_t number_of(const Reference& name) {
    const auto found = assembly_.buses.find(name.name);
    if (found == assembly_.buses.end())
      name.refuse("no component is joined to such a bus" + suggestion(name.name, assembly_.buses));
    const auto [entry, is_new] = numbers_.try_emplace(name.name, problem_.buses.size());
    if (!is_new) return entry->second;
    if (found->second.nodes.size() != 3) name.refuse("the load flow needs three phases there");
    if (level(name).voltage == 0)
      name.refuse(R"(the load flow needs that bus's nominal voltage; give it in "base")");
    FlowBus& bus = problem_.buses.emplace_back(
        FlowBus{.name = name.name,
                .place = name.place,
                .start = std::polar(1.0, level(name).shift + reference_angle_)});
    std::map<std::size_t, Complex> weights;
    for (std::size_t phase = 0; phase < 3; ++phase) {
      const NodalMatrix::NodeVoltage& node = matrix_.nodes[found->second.nodes[phase]];
      const Complex factor = phase_turn(phase) / (3 * peak_of(level(name).voltage));
      bus.fixed += factor * node.fixed;
      for (const auto& [index, weight] : node.weights) weights[index] += factor * weight * scale_;
    }
    // An unknown that only moves the zero sequence has no weight.
    constexpr double rounding = 1e-12;
    for (const auto& [index, weight] : weights) {
      if (std::abs(weight) > rounding) bus.weights.push_back({index, weight});
    }
    return entry->second;
  }

  void add_device(const FlowTerminal& terminal) {
    const Dispatch& dispatch = terminal.dispatch;
    const double base = problem_.base_power;
    FlowDevice device{.bus = number_of(terminal.bus),
                      .type = dispatch.type,
                      .reactive_limits = {dispatch.reactive_limits[0] / base,
                                          dispatch.reactive_limits[1] / base}};
    device.power[0] = dispatch.is_load ? dispatch.power * network_->flow.loading / base
                                       : Complex(dispatch.power.real() * network_->flow.dispatch,
                                                 dispatch.power.imag()) /
                                             base;
    if (dispatch.type != FlowType::pq) {
      const Reference& held = dispatch.regulated.value_or(terminal.bus);
      const std::size_t number = number_of(held);
      if (number != device.bus) device.regulated = number;
      if (problem_.buses[number].weights.empty() || problem_.buses[device.bus].weights.empty())
        held.refuse("an ideal source or a short circuit already holds the voltage there");
      device.voltage = dispatch.per_unit_voltage.value_or(dispatch.voltage / level(held).voltage);
      device.angle = dispatch.angle + level(terminal.bus).shift;
      const auto [other, is_first] = setpoints_.try_emplace(number, device.voltage, terminal.part);
      constexpr double rounding = 1e-9;
      if (std::abs(other->second.first - device.voltage) > rounding)
        held.refuse(assembly_.circuit.parts[other->second.second].name +
                    " holds that bus at another voltage");
    }
    problem_.devices.push_back(device);
  }

  const Network* network_;
  Assembly assembly_;
  ByName<BusLevel> levels_;
  NodalMatrix matrix_;
  double reference_angle_ = first_source_angle();
  double scale_ = 1;  ///< V: the unit of the unknowns.
  FlowProblem problem_;
  ByName<std::size_t> numbers_;
  std::map<std::size_t, std::pair<double, PartIndex>> setpoints_;  ///< Per regulated bus.
};

}  // namespace

// The solution is for a `source_angle` of zero, so that a sweep of that angle need not solve again.
FlowLog solve_load_flow(Network& network) {
  network.operating_points.reset();
  if (std::ranges::none_of(network.components, [](const Component& each) {
        return dispatch_of(each.model) != nullptr;
      }))
    return {};
  const double source_angle = std::exchange(network.source_angle, 0);
  const NetworkFlow flow(network);
  network.source_angle = source_angle;
  const auto points = std::make_shared<std::vector<OperatingPoint>>();
  FlowLog log = flow.solve(*points);
  network.operating_points = points;
  return log;
}

void check_bases(const Network& network) {
  if (network.bases.power == 0) return;
  const auto text = [](double volts) { return format_quantity(volts, Dimension::voltage); };
  for (const auto& [part, model] : network.components) {
    if (const auto* const line = std::get_if<Line>(&model)) {
      const double near = network.bases.voltage_at(line->from.name);
      if (const double far = network.bases.voltage_at(line->to.name); near != far && near * far > 0)
        line->to.refuse(fmt::format("that bus has a base of {}, and the line's other end one of {}",
                                    text(far), text(near)));
    }
    const auto* const transformer = std::get_if<PowerTransformer>(&model);
    if (transformer == nullptr) continue;
    for (const PowerTransformer::Winding& winding : transformer->windings) {
      constexpr double widest_tap = 1.5;
      const double base = network.bases.voltage_at(winding.bus.name);
      if (!network.bases.buses.contains(winding.bus.name) && base > 0 &&
          std::max(base / winding.voltage, winding.voltage / base) > widest_tap)
        winding.bus.refuse(fmt::format(
            "that bus has a base of {}, and the winding is for {}; list the bus in base.buses",
            text(base), text(winding.voltage)));
    }
  }
}

}  // namespace bewley
