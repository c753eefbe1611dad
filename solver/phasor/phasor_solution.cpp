#include "solver/phasor/phasor_solution.hpp"

#include <numbers>

#include "records/base/constants.hpp"

namespace bewley {
namespace {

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

PhasorSolution solve_at(const Circuit& circuit, double frequency, const std::vector<bool>& closed,
                        ModelCache& cache) {
  const Companion companion(circuit, unstepped);
  const PhasorModel model = cache.phasor_model(companion, closed);
  const Complex derivative(0, 2 * std::numbers::pi * frequency);
  std::vector<Admittance> admittances = admittances_of(companion, derivative, [&](std::size_t k) {
    return long_line(circuit.lines[k], derivative);
  });
  for (const NegativeSequence& machine : circuit.negative_sequences)
    separate_sequences(machine, derivative, admittances);
  const std::vector<Complex> slots =
      model.equations->solve(companion, model.coefficients, frequency, admittances);
  const auto part = [&slots](SlotRange range) {
    return std::vector(slots.data() + range.first, slots.data() + range.end());
  };
  return {part({0, circuit.nodes.size()}), part(companion.layout.probes)};
}

}  // namespace bewley
