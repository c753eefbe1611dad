#include "simulation/flow/newton.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "simulation/flow/flow_nodes.hpp"

namespace bewley {
namespace {

constexpr double tolerance = 1e-11;  // pu
// It is accepted if rounding keeps the mismatch from falling.
constexpr double loose_tolerance = 1e-7;
constexpr int most_iterations = 60;
constexpr double least_share = 1e-4;  // Of a step.
constexpr int most_releases = 2;      // From a limit. More could go on without end.

using Entries = std::vector<MatrixEntry<double>>;
constexpr Complex real_part = 1;
constexpr Complex imaginary_part{0, -1};

// Complex unknown k is the real unknowns 2k and 2k + 1. This adds Re(weight unknown) to a row.
void add(Entries& entries, std::size_t row, std::size_t unknown, Complex weight) {
  entries.push_back({row, 2 * unknown, weight.real()});
  entries.push_back({row, 2 * unknown + 1, -weight.imag()});
}

void add_complex(Entries& entries, std::size_t row, std::size_t unknown, Complex weight) {
  add(entries, 2 * row, unknown, weight * real_part);
  add(entries, 2 * row + 1, unknown, weight * imaginary_part);
}

std::vector<Complex> as_complex(const std::vector<double>& parts) {
  std::vector<Complex> all;
  for (std::size_t k = 0; k < parts.size(); k += 2) all.emplace_back(parts[k], parts[k + 1]);
  return all;
}

// The unknowns are those of the network, and then the current into each node.
class Newton {
 public:
  explicit Newton(const FlowProblem& problem)
      : problem_(&problem),
        nodes_(problem),
        first_(problem.injected.size()),
        limits_(nodes_.all.size()),
        releases_(nodes_.all.size()),
        network_(network_entries()),
        held_(2 * (first_ + nodes_.all.size()), held_entries()) {}

  FlowSolution solve() {
    std::vector<Complex> voltages;
    voltages.reserve(nodes_.all.size());
    for (const FlowNode& node : nodes_.all) voltages.push_back(node.start);
    if (held_.is_singular())
      throw NoLoadFlow(
          "the load flow has no solution, because the network has a lossless resonance");
    state_ = state_at(voltages);
    do {
      choose_leaders();
      iterate();
    } while (problem_->has_limits && apply_limits());
    return solution();
  }

 private:
  [[nodiscard]] const FlowBus& bus(std::size_t number) const { return problem_->buses[number]; }
  [[nodiscard]] const FlowDevice& regulator(std::size_t node) const {
    return problem_->devices[nodes_.all[node].regulator.value()];
  }
  [[nodiscard]] std::size_t target(std::size_t node) const {
    return regulator(node).regulated.value_or(regulator(node).bus);
  }
  [[nodiscard]] Complex voltage(std::size_t number) const { return bus(number).voltage_in(state_); }

  [[nodiscard]] Entries network_entries() const {
    Entries entries;
    for (const auto& [row, column, value] : problem_->admittances) {
      if (nodes_.is_live[row]) add_complex(entries, row, column, value);
    }
    for (std::size_t k = 0; k < first_; ++k) {
      if (!nodes_.is_live[k]) add_complex(entries, k, k, 1);
    }
    for (std::size_t k = 0; k < nodes_.all.size(); ++k) {
      for (const auto& [index, weight] : bus(nodes_.all[k].bus).weights)
        add_complex(entries, index, first_ + k, -std::conj(weight));
    }
    return entries;
  }

  // The network with the voltage of each node held.
  [[nodiscard]] Entries held_entries() const {
    Entries entries = network_;
    for (std::size_t k = 0; k < nodes_.all.size(); ++k) {
      for (const auto& [index, weight] : bus(nodes_.all[k].bus).weights)
        add_complex(entries, first_ + k, index, weight);
    }
    return entries;
  }

  [[nodiscard]] std::vector<Complex> state_at(const std::vector<Complex>& voltages) const {
    std::vector<double> sides;
    for (const Complex current : problem_->injected)
      sides.insert(sides.end(), {current.real(), current.imag()});
    for (std::size_t k = 0; k < voltages.size(); ++k) {
      const Complex free = voltages[k] - bus(nodes_.all[k].bus).fixed;
      sides.insert(sides.end(), {free.real(), free.imag()});
    }
    return as_complex(held_.solve(sides));
  }

  // What the node gives beyond the stated powers of its devices. A PV device states no reactive
  // one.
  [[nodiscard]] Complex surplus(std::size_t node) const {
    Complex power = voltage(nodes_.all[node].bus) * std::conj(state_[first_ + node]);
    for (const std::size_t k : nodes_.all[node].devices)
      power -= stated_power(problem_->devices[k]);
    return power;
  }

  [[nodiscard]] Complex stated_power(const FlowDevice& device) const {
    const Complex power = device.power_at(std::abs(voltage(device.bus)));
    return device.type == FlowType::pq ? power : power.real();
  }

  // Of the nodes that regulate one bus, the leader holds its voltage, and the others give as much
  // reactive power as the leader does.
  void choose_leaders() {
    std::map<std::size_t, std::size_t> by_target;
    leaders_.assign(nodes_.all.size(), std::nullopt);
    for (const bool is_slack : {true, false}) {
      for (std::size_t k = 0; k < nodes_.all.size(); ++k) {
        if (nodes_.all[k].regulator && !limits_[k] && nodes_.all[k].is_slack == is_slack)
          leaders_[k] = by_target.try_emplace(nodes_.first_joined[target(k)], k).first->second;
      }
    }
  }

  [[nodiscard]] std::vector<double> mismatches() const {
    std::vector<double> all;
    for (std::size_t k = 0; k < nodes_.all.size(); ++k) {
      const Complex power = surplus(k);
      all.push_back(nodes_.all[k].is_slack
                        ? std::arg(voltage(regulator(k).bus) * std::polar(1.0, -regulator(k).angle))
                        : power.real());
      const std::optional<std::size_t> leader = leaders_[k];
      const std::optional<std::size_t> limit = limits_[k];
      all.push_back(leader == k ? std::abs(voltage(target(k))) - regulator(k).voltage
                    : leader
                        ? power.imag() - surplus(*leader).imag()
                        : power.imag() - (limit ? nodes_.all[k].reactive_limits.at(*limit) : 0));
    }
    return all;
  }

  void add_voltage(Entries& entries, std::size_t row, std::size_t number, Complex factor) const {
    for (const auto& [index, weight] : bus(number).weights)
      add(entries, row, index, factor * weight);
  }

  void add_size(Entries& entries, std::size_t row, std::size_t number, double factor) const {
    if (factor != 0)
      add_voltage(entries, row, number, std::polar(1.0, -std::arg(voltage(number))) * factor);
  }

  // Adds the change of Re(part surplus) to a row.
  void add_surplus(Entries& entries, std::size_t row, std::size_t node, Complex part) const {
    const std::size_t number = nodes_.all[node].bus;
    add_voltage(entries, row, number, part * std::conj(state_[first_ + node]));
    add(entries, row, first_ + node, std::conj(part * voltage(number)));
    for (const std::size_t k : nodes_.all[node].devices) {
      const FlowDevice& device = problem_->devices[k];
      const Complex slope = device.power[1] + 2 * std::abs(voltage(device.bus)) * device.power[2];
      add_size(entries, row, device.bus, -(part * slope).real());
    }
  }

  // Per node, the change of its voltage's logarithm. It is empty if the Jacobian is singular.
  [[nodiscard]] std::vector<Complex> newton_step(const std::vector<double>& errors) const {
    Entries entries = network_;
    for (std::size_t k = 0; k < nodes_.all.size(); ++k) {
      const std::size_t row = 2 * (first_ + k);
      if (nodes_.all[k].is_slack) {
        add_voltage(entries, row, regulator(k).bus, imaginary_part / voltage(regulator(k).bus));
      } else {
        add_surplus(entries, row, k, real_part);
      }
      const std::optional<std::size_t> leader = leaders_[k];
      if (leader == k) {
        add_size(entries, row + 1, target(k), 1);
        continue;
      }
      add_surplus(entries, row + 1, k, imaginary_part);
      if (leader) add_surplus(entries, row + 1, *leader, -imaginary_part);
    }
    std::vector<double> sides(2 * first_);
    for (const double error : errors) sides.push_back(-error);
    const SparseLu jacobian(sides.size(), entries);
    if (jacobian.is_singular()) return {};
    const std::vector<Complex> changes = as_complex(jacobian.solve(sides));
    std::vector<Complex> step;
    step.reserve(nodes_.all.size());
    for (const FlowNode& node : nodes_.all)
      step.push_back((bus(node.bus).voltage_in(changes) - bus(node.bus).fixed) / voltage(node.bus));
    return step;
  }

  // Returns false, with the state as it was, if no share of the step lowers the mismatches.
  bool take(const std::vector<Complex>& step, std::vector<double>& errors) {
    const auto size = [](const std::vector<double>& all) {
      return std::inner_product(all.begin(), all.end(), all.begin(), 0.0);
    };
    // A larger fall of a voltage could lead to the solution below the collapse.
    double largest_fall = 0.5;
    for (const Complex change : step) largest_fall = std::max(largest_fall, -change.real());
    const std::vector<Complex> before = state_;
    for (double share = 0.5 / largest_fall; share > least_share; share /= 2) {
      std::vector<Complex> voltages;
      voltages.reserve(step.size());
      for (std::size_t k = 0; k < step.size(); ++k) {
        voltages.push_back(bus(nodes_.all[k].bus).voltage_in(before) *
                           std::polar(1 + share * step[k].real(), share * step[k].imag()));
      }
      state_ = state_at(voltages);
      if (std::vector<double> next = mismatches(); size(next) < size(errors)) {
        errors = std::move(next);
        return true;
      }
      if (mismatch_ < loose_tolerance) break;
    }
    state_ = before;
    return false;
  }

  void iterate() {
    std::vector<double> errors = mismatches();
    std::vector<Complex> step;
    for (int pass = 0;; ++pass, ++iterations_) {
      mismatch_ = 0;
      for (const double error : errors)
        mismatch_ = std::isfinite(error) ? std::max(mismatch_, std::abs(error)) : HUGE_VAL;
      if (mismatch_ < tolerance) return;
      step = newton_step(errors);
      if (pass == most_iterations || step.empty() || !take(step, errors)) break;
    }
    if (!(mismatch_ < loose_tolerance)) refuse(step, errors);
  }

  // The iteration stops where the Jacobian is nearly singular. Its step then shows where the
  // network gives way, whereas the mismatches only show where the powers are large.
  [[noreturn]] void refuse(const std::vector<Complex>& step,
                           const std::vector<double>& errors) const {
    const auto severity = [&](std::size_t k) {
      return step.empty() ? std::hypot(errors[2 * k], errors[2 * k + 1]) : std::abs(step[k]);
    };
    std::size_t worst = 0;
    for (std::size_t k = 0; k < nodes_.all.size(); ++k) {
      if (severity(k) > severity(worst)) worst = k;
    }
    const std::size_t number = nodes_.all[worst].bus;
    const double megawatts = problem_->base_power / 1e6;
    throw NoLoadFlow(
        bus(number).place,
        fmt::format(
            "the load flow finds no solution{}; the worst bus is \"{}\", where the voltage "
            "gives way at {:.3f} pu, "
            "and a mismatch of {:.4g} MW and {:.4g} Mvar is left",
            std::ranges::any_of(limits_, [](const auto& limit) { return limit.has_value(); })
                ? " within the reactive limits"
                : "",
            bus(number).name, std::abs(voltage(number)),
            nodes_.all[worst].is_slack ? 0 : std::abs(errors[2 * worst]) * megawatts,
            leaders_[worst] ? 0 : std::abs(errors[2 * worst + 1]) * megawatts));
  }

  // Returns whether any node has changed its type.
  bool apply_limits() {
    bool has_changed = false;
    for (std::size_t k = 0; k < nodes_.all.size(); ++k) {
      const FlowNode& node = nodes_.all[k];
      if (!node.regulator || node.is_slack) continue;
      const std::optional<std::size_t> before = limits_[k];
      if (before) {
        const double excess = std::abs(voltage(target(k))) - regulator(k).voltage;
        if ((before == 1 ? excess : -excess) > loose_tolerance && releases_[k]++ < most_releases)
          limits_[k].reset();
      } else if (surplus(k).imag() > node.reactive_limits[1] + loose_tolerance) {
        limits_[k] = 1;
      } else if (surplus(k).imag() < node.reactive_limits[0] - loose_tolerance) {
        limits_[k] = 0;
      }
      has_changed = has_changed || limits_[k] != before;
    }
    return has_changed;
  }

  // The devices of a node are all at the same point of their reactive ranges, or else share
  // equally.
  void share_surplus(std::size_t number, FlowSolution& solved) const {
    const FlowNode& node = nodes_.all[number];
    const auto count = [&](FlowType type) {
      return static_cast<double>(std::ranges::count(
          node.devices, type, [this](std::size_t k) { return problem_->devices[k].type; }));
    };
    const Complex power = surplus(number);
    const double range = node.reactive_limits[1] - node.reactive_limits[0];
    for (const std::size_t k : node.devices) {
      const FlowDevice& device = problem_->devices[k];
      if (device.type == FlowType::pq) continue;
      if (device.type == FlowType::slack) solved.powers[k] += power.real() / count(FlowType::slack);
      const auto [lowest, highest] = device.reactive_limits;
      const std::optional<std::size_t> limit = limits_[number];
      solved.powers[k].imag(limit ? device.reactive_limits.at(*limit)
                            : range > 0 && std::isfinite(range)
                                ? lowest + (highest - lowest) *
                                               (power.imag() - node.reactive_limits[0]) / range
                                : power.imag() / (count(FlowType::slack) + count(FlowType::pv)));
      solved.is_at_limit[k] = limit.has_value();
    }
  }

  [[nodiscard]] FlowSolution solution() const {
    FlowSolution solved{.is_at_limit = std::vector<bool>(problem_->devices.size()),
                        .iterations = iterations_,
                        .mismatch = mismatch_};
    for (std::size_t k = 0; k < problem_->buses.size(); ++k) solved.voltages.push_back(voltage(k));
    for (const FlowDevice& device : problem_->devices)
      solved.powers.push_back(stated_power(device));
    for (std::size_t k = 0; k < nodes_.all.size(); ++k) share_surplus(k, solved);
    return solved;
  }

  const FlowProblem* problem_;
  FlowNodes nodes_;
  std::size_t first_;  ///< The number of the first node's current.
  std::vector<std::optional<std::size_t>>
      limits_;  ///< Per node: 0 at its lower limit, and 1 at its upper one.
  std::vector<int> releases_;
  std::vector<std::optional<std::size_t>> leaders_;  ///< Per node that regulates.
  Entries network_;
  SparseLu held_;
  std::vector<Complex> state_;
  int iterations_ = 0;
  double mismatch_ = 0;
};

}  // namespace

FlowSolution solve_flow(const FlowProblem& problem) { return Newton(problem).solve(); }

}  // namespace bewley
