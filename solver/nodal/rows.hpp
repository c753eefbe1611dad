// Linear arithmetic on a state vector, row by row: target = sum of weight * source. The rows hold
// only the numbers of their weights, so cases with different values can share them.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "solver/nodal/formulas.hpp"

namespace bewley {

/// A position in a run's state.
using Slot = std::size_t;

class Rows {
 public:
  /// Begins a row, with these terms. More terms may be added.
  void assign(Slot target, std::span<const RowTerm> terms = {}) {
    rows_.push_back({target, terms_.size(), terms_.size()});
    for (const RowTerm& term : terms) add(term.index, term.weight);
  }
  void add(Slot source, Coefficient weight) {
    if (weight == Coefficient::zero) return;
    terms_.push_back({source, weight});
    ++rows_.back().end;
  }

  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  [[nodiscard]] std::size_t term_count() const { return terms_.size(); }
  [[nodiscard]] Slot target(std::size_t row) const { return rows_[row].target; }
  [[nodiscard]] std::span<const RowTerm> terms(std::size_t row) const {
    return {terms_.data() + rows_[row].begin, terms_.data() + rows_[row].end};
  }

  template <class Value>
  void apply(const Coefficients& coefficients, std::vector<Value>& state) const {
    for (std::size_t row = 0; row < size(); ++row) {
      Value sum{};
      for (const RowTerm& term : terms(row)) sum += coefficients[term.weight] * state[term.index];
      state[target(row)] = sum;
    }
  }

 private:
  struct Row {
    Slot target;
    std::size_t begin;
    std::size_t end;
  };
  std::vector<Row> rows_;
  std::vector<RowTerm> terms_;
};

}  // namespace bewley
