#include "solver/strides/state_space.hpp"

namespace bewley {

// The rows are applied symbolically, to sums of states and inputs instead of numbers.
std::optional<StateSpace> multiply_out(const Equations& equations, const Layout& layout,
                                       Formulas& formulas) {
  std::vector<RowTerm> pool;
  std::vector<SlotRange> places(layout.size());  // Where each slot's sum lies in the pool.
  const auto value = [&](Slot slot) {
    return std::span(pool).subspan(places[slot].first, places[slot].count);
  };
  const auto set_value = [&](Slot slot, std::span<const RowTerm> terms) {
    places[slot] = {pool.size(), terms.size()};
    pool.insert(pool.end(), terms.begin(), terms.end());
  };
  const auto make_symbol = [&](Slot slot) { set_value(slot, {{{slot, Coefficient::one}}}); };
  for (const Slot slot : equations.state_variables) make_symbol(slot);
  for (std::size_t k = 0; k < layout.inputs().count; ++k) make_symbol(layout.inputs()[k]);

  StateSpace space;
  SparseSum sum(formulas, layout.size());
  for (const Rows* const stage :
       {&equations.excitation, &equations.solution, &equations.measurement,
        &equations.trapezoidal_history, &equations.memory}) {
    for (std::size_t row = 0; row < stage->size(); ++row) {
      for (const auto [source, factor] : stage->terms(row)) {
        for (const auto [index, weight] : value(source)) sum.add(index, factor, weight);
      }
      const Slot target = stage->target(row);
      set_value(target, sum.take());
      if (places[target].count > largest_subsystem) return std::nullopt;
      if (target < layout.waves.first) continue;
      space.signals.assign(target, value(target));
      make_symbol(target);
    }
  }
  for (const Slot slot : equations.state_variables) space.next.assign(slot, value(slot));
  return space;
}

}  // namespace bewley
