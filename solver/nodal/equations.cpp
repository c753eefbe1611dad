#include "solver/nodal/equations.hpp"

#include "solver/nodal/factorisation.hpp"
#include "solver/nodal/measurements.hpp"

namespace bewley {
namespace {

// x = cos(w t) and y = sin(w (t + h/2)) advance in place by x -= k y, y += k x, k = 2 sin(w h/2).
// This map preserves area however k is rounded, so the amplitude cannot drift.
Rows excite(const Companion& companion, Formulas& formulas) {
  const Layout& layout = companion.layout;
  Rows rows;
  for (std::size_t k = 0; k < companion.frequencies.size(); ++k) {
    const Coefficient gain = formulas.parameter(companion.parameter.oscillator_gains[k]);
    const Slot cosine = layout.oscillators[2 * k];
    const Slot sine = layout.oscillators[2 * k + 1];
    rows.assign(cosine, {{{cosine, Coefficient::one}, {sine, formulas.scaled(gain, -1)}}});
    rows.assign(sine, {{{sine, Coefficient::one}, {cosine, gain}}});
    for (std::size_t source = 0; source < companion.oscillators.size(); ++source) {
      if (companion.oscillators[source] != k) continue;
      rows.assign(layout.sinusoids[source]);
      rows.add(cosine, formulas.parameter(companion.parameter.sinusoids[2 * source]));
      rows.add(sine, formulas.parameter(companion.parameter.sinusoids[2 * source + 1]));
    }
  }
  return rows;
}

enum class Rule { trapezoidal, euler };

// With i = G v + history, the next history follows from this step's v and history:
//   inductor   trapezoidal  G v + G (2L/h - R) i     Euler  G (2L/h) i
//   capacitor  trapezoidal  -G v - i                 Euler  -G v
Rows update_history(const Companion& companion, Rule rule, Formulas& formulas) {
  const bool trapezoidal = rule == Rule::trapezoidal;
  Rows rows;
  for (std::size_t k = 0; k < companion.first_line_end; ++k) {
    const Element& element = companion.elements[k];
    Coefficient of_history = trapezoidal ? Coefficient::minus_one : Coefficient::zero;
    Coefficient of_voltage = Coefficient::minus_one;
    if (k < companion.circuit->inductors.size()) {
      const Coefficient loss = formulas.parameter(companion.parameter.inductor_losses[k]);
      of_voltage = formulas.sum({Coefficient::one}, {loss, Coefficient::minus_one}, 0);
      of_history =
          trapezoidal ? formulas.sum({of_voltage}, {loss, Coefficient::minus_one}, 0) : of_voltage;
    }
    of_voltage = formulas.product(of_voltage, formulas.parameter(k));
    rows.assign(element.given);
    rows.add(element.given, of_history);
    for (const Term& term : *element.port)
      rows.add(term.index, formulas.scaled(of_voltage, (trapezoidal ? 2 : 1) * term.weight));
  }
  return rows;
}

Rows update_memories(const Companion& companion, const Formulas& formulas) {
  const Layout& layout = companion.layout;
  Rows rows;
  for (std::size_t end = 0; end < layout.end_memories.count; ++end) {
    const DispersiveLine& line = companion.dispersive[end / 2];
    const std::size_t owner = companion.memory_owners[end];
    std::vector<RowTerm> sum;
    if (owner != end) sum.push_back({layout.end_memories[owner], Coefficient::one});
    for (std::size_t k = 0; k < line.characteristic.modes.size() && owner == end; ++k) {
      const Slot slot = layout.pole_memories[line.pole(end % 2, k)];
      const std::size_t decay = companion.parameter.poles[line.first_pole + 2 * k];
      rows.assign(slot);
      rows.add(slot, formulas.parameter(decay));
      rows.add(layout.end_inputs[end], formulas.parameter(decay + 1));
      sum.push_back({slot, Coefficient::one});
    }
    rows.assign(layout.end_memories[end], sum);
  }
  return rows;
}

}  // namespace

Equations::Equations(const Companion& companion, const Topology& topology, Formulas& formulas)
    : excitation(excite(companion, formulas)),
      trapezoidal_history(update_history(companion, Rule::trapezoidal, formulas)),
      memory(update_memories(companion, formulas)),
      euler_history(update_history(companion, Rule::euler, formulas)),
      measurement(measurements(companion, topology, formulas)),
      state_variables(topology.held) {
  add_substitutions(companion, topology, formulas, solution);
  add_dependent_variables(topology, formulas, solution);
  for (const SlotRange range : {companion.layout.histories, companion.layout.oscillators}) {
    for (std::size_t k = 0; k < range.count; ++k) state_variables.push_back(range[k]);
  }
  for (std::size_t row = 0; row < memory.size(); ++row)
    state_variables.push_back(memory.target(row));
}

}  // namespace bewley
