#include "solver/strides/subsystems.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <utility>

namespace bewley {
namespace {

// Numbers that agree to this share of their size differ only by rounding.
constexpr float tolerance = 5e-13F;
// An input's weight in an output comes from subtracting large terms. Its rounding error is
// therefore larger, and it needs a wider tolerance.
constexpr float direct_tolerance = 3e-11F;
// A term is not computed as a difference of two terms that are far larger, because it would lose
// its digits. It must be at least this share of their size.
constexpr float least_share = 1e-4F;

// Returns the factor by which `row` is a multiple of `other`, or zero if it is no multiple.
Coefficient ratio_of(std::span<const Coefficient> row, std::span<const Coefficient> other,
                     Formulas& formulas) {
  const auto is_zero = [](Coefficient value) { return value == Coefficient::zero; };
  if (!std::ranges::equal(row, other, {}, is_zero, is_zero)) return Coefficient::zero;
  const auto pivot = static_cast<std::size_t>(std::ranges::find_if_not(row, is_zero) - row.begin());
  const Coefficient factor = formulas.product(row[pivot], formulas.reciprocal(other[pivot]));
  const Coefficient negated = formulas.scaled(factor, -1);
  const auto agrees = [&](Coefficient wanted, Coefficient given) {
    return is_zero(formulas.sum({wanted}, {given, negated}, tolerance));
  };
  return std::ranges::equal(row, other, agrees) ? factor : Coefficient::zero;
}

using Terms = std::vector<RowTerm>;

// Subtracts `factor` times `part` from `terms`, unless one of the terms would lose its digits.
bool subtract(Terms& terms, const Terms& part, Coefficient factor, Formulas& formulas) {
  Terms rest = terms;
  for (const auto [slot, weight] : part) {
    const auto term = std::ranges::find(rest, slot, &RowTerm::index);
    if (term == rest.end()) return false;
    const Coefficient taken = formulas.product(factor, weight);
    term->weight = formulas.sum({term->weight}, {taken, Coefficient::minus_one}, direct_tolerance);
    if (formulas.sum({term->weight}, {taken}, least_share) == Coefficient::zero) return false;
    if (term->weight == Coefficient::zero) rest.erase(term);
  }
  terms = std::move(rest);
  return true;
}

class Splitter {
 public:
  Splitter(const StateSpace& space, const Layout& layout, Formulas& formulas)
      : formulas_(&formulas),
        next_(&space.next),
        oscillators_(layout.oscillators),
        places_(layout.size()),
        parts_{{}, {}, layout.size()} {}

  /// Returns whether all subsystems are small enough.
  bool gather_states() {
    boost::disjoint_sets_with_storage<> sets(places_.size());
    for (std::size_t row = 0; row < next_->size(); ++row) places_[next_->target(row)].row = row;
    for (std::size_t row = 0; row < next_->size(); ++row) {
      const Slot target = next_->target(row);
      for (const RowTerm& term : next_->terms(row)) {
        if (is_state(term.index) && is_oscillator(term.index) == is_oscillator(target))
          sets.union_set(target, term.index);
      }
    }
    for (std::size_t row = 0; row < next_->size(); ++row) {
      const Slot slot = next_->target(row);
      std::size_t& subsystem = places_[sets.find_set(slot)].subsystem;
      if (subsystem == no_slot) {
        subsystem = parts_.subsystems.size();
        parts_.subsystems.emplace_back();
      }
      std::vector<Slot>& states = parts_.subsystems[subsystem].states;
      places_[slot] = {row, subsystem, states.size()};
      states.push_back(slot);
      if (states.size() > largest_subsystem) return false;
    }
    return true;
  }

  void fill_subsystems() {
    for (Subsystem& subsystem : parts_.subsystems) {
      copy_oscillators(subsystem);
      fill(subsystem, ports_.emplace_back().inputs);
    }
  }

  /// Adds the sum that gives `target`, with each subsystem's share of it as one term.
  void add_signal(Slot target, std::span<const RowTerm> terms) {
    Terms rest(terms.begin(), terms.end());
    Terms sum;
    // The oscillators come last, because an output of another subsystem may include their terms.
    for (const bool takes_oscillators : {false, true}) {
      const auto is_next = [&](const RowTerm& term) {
        return is_state(term.index) && is_oscillator(term.index) == takes_oscillators;
      };
      for (auto term = std::ranges::find_if(rest, is_next); term != rest.end();
           term = std::ranges::find_if(rest, is_next))
        sum.push_back(take_output(term->index, rest, sum.empty() ? target : no_slot));
    }
    sum.insert(sum.end(), rest.begin(), rest.end());
    if (sum.empty() || sum[0].index != target) parts_.sums.assign(target, sum);
  }

  /// Leaves out an oscillator that only its copies use.
  [[nodiscard]] Partition take() {
    std::erase_if(parts_.subsystems, [this](const Subsystem& subsystem) {
      return subsystem.outputs.empty() && places_[subsystem.states[0]].is_copied;
    });
    return std::move(parts_);
  }

 private:
  struct StatePlace {
    std::size_t row = no_slot;  ///< Among the next states.
    std::size_t subsystem = no_slot;
    std::size_t position = 0;
    bool is_copied = false;
  };

  struct Output {
    std::vector<Coefficient> of_states;  ///< Its row of C, without the copies of oscillators.
    Terms included;                      ///< What it adds of the oscillators and the inputs.
  };

  /// A subsystem's inputs and outputs, in terms of the slots.
  struct Ports {
    std::vector<Terms> inputs;
    std::vector<Output> outputs;
  };

  [[nodiscard]] bool is_state(Slot slot) const { return places_[slot].row != no_slot; }
  [[nodiscard]] bool is_oscillator(Slot slot) const {
    return slot >= oscillators_.first && slot < oscillators_.end();
  }
  [[nodiscard]] std::span<const RowTerm> next_of(Slot slot) const {
    return next_->terms(places_[slot].row);
  }

  void copy_oscillators(Subsystem& subsystem) {
    for (std::size_t k = 0; k < subsystem.states.size(); ++k) {
      for (const RowTerm& term : next_of(subsystem.states[k])) {
        if (!is_oscillator(term.index) || std::ranges::count(subsystem.states, term.index) > 0)
          continue;
        subsystem.states.push_back(term.index);
        places_[term.index].is_copied = true;
      }
    }
  }

  void fill(Subsystem& subsystem, std::vector<Terms>& sums) {
    const std::size_t size = subsystem.states.size();
    const auto position_in = [](const std::vector<Slot>& slots, Slot slot) {
      return static_cast<std::size_t>(std::ranges::find(slots, slot) - slots.begin());
    };
    subsystem.a.resize(size * size);
    std::vector<Slot> given;
    std::vector<Coefficient> columns;  // [given, next state]
    for (std::size_t k = 0; k < size; ++k) {
      for (const auto [slot, weight] : next_of(subsystem.states[k])) {
        if (is_state(slot)) {
          subsystem.a[k * size + (is_oscillator(slot) ? position_in(subsystem.states, slot)
                                                      : places_[slot].position)] = weight;
          continue;
        }
        const std::size_t input = position_in(given, slot);
        if (input == given.size()) given.push_back(slot);
        columns.resize(given.size() * size);
        columns[input * size + k] = weight;
      }
    }
    for (std::size_t k = 0; k < given.size(); ++k) {
      const auto column = std::span(columns).subspan(k * size, size);
      Coefficient factor = Coefficient::zero;
      for (std::size_t input = 0; input < sums.size() && factor == Coefficient::zero; ++input) {
        factor = ratio_of(column, std::span(subsystem.b).subspan(input * size, size), *formulas_);
        if (factor != Coefficient::zero) sums[input].push_back({given[k], factor});
      }
      if (factor != Coefficient::zero) continue;
      sums.push_back({{given[k], Coefficient::one}});
      subsystem.b.insert(subsystem.b.end(), column.begin(), column.end());
    }
    for (const Terms& sum : sums) {
      subsystem.inputs.push_back(sum.size() == 1 ? sum[0].index : parts_.signals++);
      if (sum.size() == 1) continue;
      parts_.sums.assign(subsystem.inputs.back(), sum);
    }
  }

  // Removes from `rest` the terms of the subsystem that holds `state`. Returns them as a multiple
  // of one output of that subsystem. If the output is new and `rest` is then empty, the output is
  // written directly to the signal `whole`, unless that is `no_slot`.
  RowTerm take_output(Slot state, Terms& rest, Signal whole) {
    const std::size_t number = places_[state].subsystem;
    Subsystem& subsystem = parts_.subsystems[number];
    std::vector<Output>& outputs = ports_[number].outputs;
    std::vector row(subsystem.states.size(), Coefficient::zero);
    // Sources of any phase share an oscillator's two outputs.
    std::erase_if(rest, [&](const RowTerm& term) {
      const StatePlace& place = places_[term.index];
      if (is_oscillator(state) ? term.index != state : place.subsystem != number) return false;
      row[place.position] = term.weight;
      return true;
    });
    for (std::size_t k = 0; k < outputs.size(); ++k) {
      const Coefficient factor = ratio_of(row, outputs[k].of_states, *formulas_);
      if (factor != Coefficient::zero && subtract(rest, outputs[k].included, factor, *formulas_))
        return {subsystem.outputs[k], factor};
    }
    outputs.push_back({row});
    Terms& included = outputs.back().included;
    // The matrix already has columns for the oscillators and inputs, so their terms cost no time.
    const auto include = [&](const Terms& part) {
      const auto term = std::ranges::find(rest, part.back().index, &RowTerm::index);
      if (term == rest.end()) return Coefficient::zero;
      const Coefficient factor =
          part.size() == 1
              ? term->weight
              : formulas_->product(term->weight, formulas_->reciprocal(part.back().weight));
      if (!subtract(rest, part, factor, *formulas_)) return Coefficient::zero;
      for (const auto [slot, weight] : part)
        included.push_back({slot, formulas_->product(factor, weight)});
      return factor;
    };
    for (std::size_t k = 0; k < row.size(); ++k) {
      const Slot slot = subsystem.states[k];
      const bool is_copy = places_[slot].subsystem != number;
      subsystem.c.push_back(is_copy ? include({{slot, Coefficient::one}}) : row[k]);
    }
    for (const Terms& input : ports_[number].inputs) subsystem.d.push_back(include(input));
    subsystem.outputs.push_back(rest.empty() && whole != no_slot ? whole : parts_.signals++);
    return {subsystem.outputs.back(), Coefficient::one};
  }

  Formulas* formulas_;
  const Rows* next_;
  SlotRange oscillators_;
  std::vector<StatePlace> places_;  ///< Per slot.
  Partition parts_;
  std::vector<Ports> ports_;  ///< Per subsystem.
};

}  // namespace

std::optional<Partition> find_subsystems(const StateSpace& space, const Layout& layout,
                                         Formulas& formulas) {
  Splitter splitter(space, layout, formulas);
  if (!splitter.gather_states()) return std::nullopt;
  splitter.fill_subsystems();
  for (std::size_t row = 0; row < space.signals.size(); ++row)
    splitter.add_signal(space.signals.target(row), space.signals.terms(row));
  return splitter.take();
}

}  // namespace bewley
