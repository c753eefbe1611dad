#include "simulation/cases/case_flow.hpp"

#include "simulation/flow/newton.hpp"

namespace bewley {
namespace {

// The currents into a branch at its two ends [row], for 1 pu at each of them [column].
std::array<std::array<Complex, 2>, 2> admittances_of(const PowerCase::Branch& branch) {
  const Complex series = branch.impedance == 0.0 ? 0 : 1.0 / branch.impedance;
  const Complex own = series + Complex(0, branch.charging / 2);
  const Complex ratio = std::polar(branch.ratio, branch.shift);
  return {{{own / std::norm(ratio), -series / std::conj(ratio)}, {-series / ratio, own}}};
}

// Per bus, the product of `factor` over the branches that lead to it from the first bus of its set.
// A branch counts if its factor, which is the voltage at `to` over that at `from`, is not zero.
template <class Factor>
std::vector<ComplexTerm> walk(const PowerCase& data, const Factor& factor) {
  std::multimap<std::size_t, ComplexTerm> neighbours;
  for (const PowerCase::Branch& branch : data.branches) {
    if (const Complex value = factor(branch); value != 0.0)
      neighbours.insert(
          {{branch.from, {branch.to, value}}, {branch.to, {branch.from, 1.0 / value}}});
  }
  std::vector<ComplexTerm> terms(data.buses.size());
  std::size_t sets = 0;
  for (std::size_t root = 0; root < terms.size(); ++root) {
    if (terms[root].weight != 0.0) continue;
    terms[root] = {sets++, 1};
    for (std::vector<std::size_t> open{root}; !open.empty();) {
      const std::size_t bus = open.back();
      open.pop_back();
      for (auto [next, end] = neighbours.equal_range(bus); next != end; ++next) {
        const auto [other, value] = next->second;
        if (terms[other].weight != 0.0) continue;
        terms[other] = {terms[bus].index, terms[bus].weight * value};
        open.push_back(other);
      }
    }
  }
  return terms;
}

// Buses that a branch without impedance joins share one unknown. The flat start follows the shifts
// that are whole steps of a vector group.
FlowProblem problem_of(const PowerCase& data) {
  const std::vector<ComplexTerm> unknowns = walk(data, [](const PowerCase::Branch& branch) {
    return branch.impedance == 0.0 ? std::polar(1 / branch.ratio, -branch.shift) : 0.0;
  });
  const std::vector<ComplexTerm> starts = walk(data, [](const PowerCase::Branch& branch) {
    return std::polar(1.0, -branch.clock().value_or(0) * 30 * degree);
  });
  FlowProblem problem{.injected = std::vector<Complex>(data.buses.size()),
                      .base_power = data.base_power};
  for (std::size_t k = 0; k < data.buses.size(); ++k)
    problem.buses.push_back({.name = data.buses[k].label,
                             .place = data.buses[k].place,
                             .weights = {unknowns[k]},
                             .start = starts[k].weight});
  const auto add = [&](std::size_t row, std::size_t column, Complex admittance) {
    problem.admittances.push_back(
        {unknowns[row].index, unknowns[column].index,
         std::conj(unknowns[row].weight) * admittance * unknowns[column].weight});
  };
  for (const PowerCase::Shunt& shunt : data.shunts) add(shunt.bus, shunt.bus, shunt.admittance);
  for (const PowerCase::Branch& branch : data.branches) {
    const std::array ends{branch.from, branch.to};
    const auto admittances = admittances_of(branch);
    for (std::size_t k = 0; k < 4; ++k)
      add(ends.at(k / 2), ends.at(k % 2), admittances.at(k / 2).at(k % 2));
  }
  for (const PowerCase::Generator& each : data.generators) {
    problem.devices.push_back({each.bus,
                               each.type,
                               {each.power},
                               each.voltage,
                               std::arg(data.buses[each.bus].stored_voltage),
                               each.reactive_limits,
                               each.regulated});
  }
  for (const auto& [bus, power] : data.loads)
    problem.devices.push_back({.bus = bus, .power = {-power[0], -power[1], -power[2]}});
  return problem;
}

FlowSolution solve(const PowerCase& data, FlowProblem problem, std::vector<std::string>& notes) {
  try {
    return solve_flow(problem);
  } catch (const NoLoadFlow& from_flat_start) {
    for (std::size_t k = 0; k < data.buses.size(); ++k)
      problem.buses[k].start = data.buses[k].stored_voltage;
    try {
      FlowSolution solution = solve_flow(problem);
      notes.emplace_back(
          "the load flow did not converge from a flat start, so it started from the stored "
          "voltages");
      return solution;
    } catch (const NoLoadFlow&) {
      throw NoLoadFlow(from_flat_start);
    }
  }
}

}  // namespace

FlowResults flow_results(const PowerCase& data, bool has_limits) {
  FlowProblem problem = problem_of(data);
  problem.has_limits = has_limits;
  FlowResults results;
  const FlowSolution solution = solve(data, std::move(problem), results.notes);
  results.iterations = solution.iterations;
  results.mismatch = solution.mismatch;
  for (std::size_t k = 0; k < data.buses.size(); ++k) {
    const PowerCase::Bus& bus = data.buses[k];
    const double size = std::abs(solution.voltages[k]);
    results.buses.push_back(
        {.name = bus.label,
         .per_unit = size,
         .voltage = bus.base_voltage > 0 ? std::optional(size * bus.base_voltage) : std::nullopt,
         .angle = size == 0 ? 0 : std::arg(solution.voltages[k]),
         .description = bus.name});
  }
  std::size_t device = 0;
  for (const PowerCase::Generator& generator : data.generators) {
    const Complex power = solution.powers[device] * data.base_power;
    results.buses[generator.bus].generation += power;
    results.sources.push_back({generator.name, data.buses[generator.bus].label, generator.type,
                               power, solution.is_at_limit[device++]});
  }
  for (const PowerCase::Load& load : data.loads)
    results.buses[load.bus].load -= solution.powers[device++] * data.base_power;
  for (const PowerCase::Branch& branch : data.branches) {
    if (branch.impedance == 0.0) continue;
    const std::array voltages{solution.voltages[branch.from], solution.voltages[branch.to]};
    const auto power_at = [&, admittances = admittances_of(branch)](std::size_t end) {
      return voltages.at(end) *
             std::conj(admittances.at(end)[0] * voltages[0] +
                       admittances.at(end)[1] * voltages[1]) *
             data.base_power;
    };
    results.branches.push_back({branch.name,
                                {data.buses[branch.from].label, data.buses[branch.to].label},
                                {power_at(0), power_at(1)}});
  }
  return results;
}

}  // namespace bewley
