#include "solver/phasor/nodal_matrix.hpp"

#include "solver/phasor/phasor_solution.hpp"

namespace bewley {
namespace {

std::vector<NodalMatrix::NodeVoltage> node_voltages(const Companion& companion,
                                                    const Topology& topology,
                                                    const std::vector<Complex>& given) {
  std::vector<NodalMatrix::NodeVoltage> nodes(companion.layout.variables.count);
  std::vector<std::size_t> numbers(companion.layout.size(), no_slot);
  for (std::size_t k = 0; k < topology.unknowns.size(); ++k) {
    numbers[topology.unknowns[k]] = k;
    nodes[topology.unknowns[k]].weights = {{k, 1}};
  }
  for (const auto& [slot, value] : topology.dependent) {
    for (const auto& [other, weight] : value) {
      if (numbers[other] == no_slot) {
        nodes[slot].fixed += weight * given[other];
      } else {
        nodes[slot].weights.push_back({numbers[other], weight});
      }
    }
  }
  nodes.resize(companion.circuit->nodes.size());
  return nodes;
}

}  // namespace

NodalMatrix nodal_matrix(const Circuit& circuit, double frequency) {
  const Companion companion(circuit, unstepped);
  const Topology topology(companion, circuit.initially_closed());
  std::vector<Complex> given(companion.layout.size());
  for (std::size_t k = 0; k < circuit.sources.size(); ++k) {
    const auto* const sinusoid = std::get_if<Sinusoid>(&circuit.sources[k].waveform);
    if (sinusoid != nullptr && sinusoid->frequency == frequency)
      given[companion.elements[companion.first_source + k].given] = sinusoid->peak;
  }
  NodalMatrix matrix{{},
                     std::vector<Complex>(topology.unknowns.size()),
                     node_voltages(companion, topology, given)};
  const std::vector<Admittance> admittances =
      continuous_admittances(companion, {0, full_turn * frequency});
  const std::vector<std::size_t> partners = find_partners(companion);
  for (std::size_t k = 0; k < companion.elements.size(); ++k) {
    for (const Term& row : topology.voltages[k].unknown) {
      const auto add = [&](Complex admittance, const Topology::Voltage& voltage) {
        matrix.injected[row.index] -= row.weight * admittance * value_of(voltage.given, given);
        for (const Term& column : voltage.unknown)
          matrix.admittances.push_back(
              {row.index, column.index, row.weight * column.weight * admittance});
      };
      add(admittances[k].own, topology.voltages[k]);
      if (partners[k] != no_slot) add(admittances[k].mutual, topology.voltages[partners[k]]);
      if (const Slot slot = companion.elements[k].given; slot != no_slot)
        matrix.injected[row.index] -= row.weight * given[slot];
    }
  }
  return matrix;
}

}  // namespace bewley
