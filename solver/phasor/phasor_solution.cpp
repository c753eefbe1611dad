#include "solver/phasor/phasor_solution.hpp"

#include "records/base/constants.hpp"

namespace bewley {
namespace {

// In the positive sequence beta is -j alpha, and in the negative one +j alpha.
void separate_sequences(const NegativeSequence& machine, Complex derivative,
                        std::vector<Admittance>& admittances) {
  const Complex positive = admittances[machine.alpha].own;
  const Complex negative = 1.0 / (machine.resistance + derivative * machine.inductance);
  const Complex across = Complex(0, 0.5) * (positive - negative);
  admittances[machine.alpha] = {(positive + negative) / 2.0, across};
  admittances[machine.alpha + 1] = {(positive + negative) / 2.0, -across};
}

}  // namespace

Admittance long_line(const DelayLine& line, Complex derivative) {
  if (line.dispersion) {
    return line_admittance(
        line.dispersion->admittance(derivative),
        line.dispersion->propagation.at(derivative) * std::exp(-derivative * line.travel_time));
  }
  const Complex series = line.resistance + derivative * line.surge_impedance * line.travel_time;
  const Complex angle = std::sqrt(series * derivative * line.travel_time / line.surge_impedance);
  const Complex across = -angle / (series * std::sinh(angle));
  return {-across * std::cosh(angle), across};
}

std::vector<Admittance> continuous_admittances(const Companion& companion, Complex derivative) {
  const Circuit& circuit = *companion.circuit;
  std::vector<Admittance> admittances = admittances_of(companion, derivative, [&](std::size_t k) {
    return long_line(circuit.lines[k], derivative);
  });
  for (const NegativeSequence& machine : circuit.negative_sequences)
    separate_sequences(machine, derivative, admittances);
  return admittances;
}

LaplaceSolver::LaplaceSolver(const Circuit& circuit, const std::vector<bool>& closed,
                             ModelCache& cache)
    : companion_(circuit, unstepped), model_(cache.phasor_model(companion_, closed)) {}

std::vector<PhasorSolution> LaplaceSolver::solve(Complex s,
                                                 std::span<const double> source_frequencies) const {
  const Circuit& circuit = *companion_.circuit;
  const std::vector<Admittance> admittances = continuous_admittances(companion_, s);
  std::vector<PhasorSolution> solutions;
  for (const double frequency : source_frequencies) {
    const std::vector<Complex> slots = model_.equations->solve(
        companion_, model_.coefficients, frequency, admittances, !solutions.empty());
    const auto part = [&slots](SlotRange range) {
      return std::vector(slots.data() + range.first, slots.data() + range.end());
    };
    solutions.push_back({part({0, circuit.nodes.size()}), part(companion_.layout.probes)});
  }
  return solutions;
}

PhasorSolution solve_at(const Circuit& circuit, double frequency, const std::vector<bool>& closed,
                        ModelCache& cache) {
  const LaplaceSolver solver(circuit, closed, cache);
  return std::move(solver.solve({0, full_turn * frequency}, {&frequency, 1})[0]);
}

}  // namespace bewley
