#include "solver/strides/subsystems.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <utility>

namespace bewley {
namespace {

// Returns the row of `known` that `row` is a multiple of, and the factor. A new row is appended.
RowTerm find_multiple(std::vector<Coefficient>& known, std::span<const Coefficient> row,
                      Formulas& formulas) {
  constexpr float tolerance = 5e-13F;
  const auto is_zero = [](Coefficient value) { return value == Coefficient::zero; };
  const auto pivot = static_cast<std::size_t>(std::ranges::find_if_not(row, is_zero) - row.begin());
  for (std::size_t first = 0; first < known.size(); first += row.size()) {
    const std::span<const Coefficient> other(&known[first], row.size());
    if (!std::ranges::equal(row, other, {}, is_zero, is_zero)) continue;
    const Coefficient factor = formulas.product(row[pivot], formulas.reciprocal(other[pivot]));
    const Coefficient negated = formulas.scaled(factor, -1);
    const auto agrees = [&](Coefficient wanted, Coefficient given) {
      return is_zero(formulas.sum({wanted}, {given, negated}, tolerance));
    };
    if (std::ranges::equal(row, other, agrees)) return {first / row.size(), factor};
  }
  known.insert(known.end(), row.begin(), row.end());
  return {known.size() / row.size() - 1, Coefficient::one};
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
      fill(subsystem);
    }
  }

  /// Adds the sum that gives `target`, with each subsystem's share of it as one term.
  void add_signal(Slot target, std::span<const RowTerm> terms) {
    parts_.sums.assign(target);
    rest_.assign(terms.begin(), terms.end());
    while (!rest_.empty()) {
      const RowTerm term = rest_.back();
      if (!is_state(term.index)) {
        parts_.sums.add(term.index, term.weight);
        rest_.pop_back();
        continue;
      }
      const std::size_t number = places_[term.index].subsystem;
      Subsystem& subsystem = parts_.subsystems[number];
      row_.assign(subsystem.states.size(), Coefficient::zero);
      // Sources of any phase share an oscillator's two outputs.
      std::erase_if(rest_, [&](const RowTerm& other) {
        const StatePlace& place = places_[other.index];
        if (is_oscillator(term.index) ? other.index != term.index : place.subsystem != number)
          return false;
        row_[place.position] = other.weight;
        return true;
      });
      const auto [output, factor] = find_multiple(subsystem.c, row_, *formulas_);
      if (output == subsystem.outputs.size()) subsystem.outputs.push_back(parts_.signals++);
      parts_.sums.add(subsystem.outputs[output], factor);
    }
  }

  [[nodiscard]] Partition take() { return std::move(parts_); }

 private:
  struct StatePlace {
    std::size_t row = no_slot;  ///< Among the next states.
    std::size_t subsystem = no_slot;
    std::size_t position = 0;
  };

  [[nodiscard]] bool is_state(Slot slot) const { return places_[slot].row != no_slot; }
  [[nodiscard]] bool is_oscillator(Slot slot) const {
    return slot >= oscillators_.first && slot < oscillators_.end();
  }
  [[nodiscard]] std::span<const RowTerm> next_of(Slot slot) const {
    return next_->terms(places_[slot].row);
  }

  void copy_oscillators(Subsystem& subsystem) const {
    for (std::size_t k = 0; k < subsystem.states.size(); ++k) {
      for (const RowTerm& term : next_of(subsystem.states[k])) {
        if (is_oscillator(term.index) && std::ranges::count(subsystem.states, term.index) == 0)
          subsystem.states.push_back(term.index);
      }
    }
  }

  void fill(Subsystem& subsystem) {
    const std::size_t size = subsystem.states.size();
    const auto position_in = [](const std::vector<Slot>& slots, Slot slot) {
      return static_cast<std::size_t>(std::ranges::find(slots, slot) - slots.begin());
    };
    subsystem.a.resize(size * size);
    std::vector<Slot> given;
    row_.clear();  // [given, next state]
    for (std::size_t k = 0; k < size; ++k) {
      for (const auto [slot, weight] : next_of(subsystem.states[k])) {
        if (is_state(slot)) {
          subsystem.a[k * size + (is_oscillator(slot) ? position_in(subsystem.states, slot)
                                                      : places_[slot].position)] = weight;
          continue;
        }
        const std::size_t input = position_in(given, slot);
        if (input == given.size()) given.push_back(slot);
        row_.resize(given.size() * size);
        row_[input * size + k] = weight;
      }
    }
    std::vector<std::vector<RowTerm>> sums;
    for (std::size_t k = 0; k < given.size(); ++k) {
      const auto [input, factor] =
          find_multiple(subsystem.b, std::span(row_).subspan(k * size, size), *formulas_);
      if (input == sums.size()) sums.emplace_back();
      sums[input].push_back({given[k], factor});
    }
    for (const std::vector<RowTerm>& sum : sums) {
      subsystem.inputs.push_back(sum.size() == 1 ? sum[0].index : parts_.signals++);
      if (sum.size() == 1) continue;
      parts_.sums.assign(subsystem.inputs.back(), sum);
    }
  }

  Formulas* formulas_;
  const Rows* next_;
  SlotRange oscillators_;
  std::vector<StatePlace> places_;  ///< Per slot.
  Partition parts_;
  std::vector<RowTerm> rest_;
  std::vector<Coefficient> row_;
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
