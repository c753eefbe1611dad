#include "solver/nodal/factorisation.hpp"

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>
#include <algorithm>

namespace bewley {
namespace {

std::vector<std::size_t> elimination_order(const Companion& companion, const Topology& topology) {
  std::vector<Eigen::Triplet<double>> entries;
  for (std::size_t k = 0; k < companion.elements.size(); ++k) {
    if (companion.elements[k].conductance == 0) continue;
    for (const Term& row : topology.voltages[k].unknown) {
      for (const Term& column : topology.voltages[k].unknown)
        entries.emplace_back(row.index, column.index, 1);
    }
  }
  const auto size = static_cast<Eigen::Index>(topology.unknowns.size());
  Eigen::SparseMatrix<double> pattern(size, size);
  pattern.setFromTriplets(entries.begin(), entries.end());
  Eigen::AMDOrdering<int>::PermutationType order;
  Eigen::AMDOrdering<int>()(pattern, order);
  return {order.indices().begin(), order.indices().end()};
}

// The factors are computed column by column, from the left. A library cannot do this, because the
// arithmetic must be recorded as formulas.
class Factorisation {
 public:
  Factorisation(const Companion& companion, const Topology& topology, Formulas& formulas)
      : companion_(&companion),
        topology_(&topology),
        formulas_(&formulas),
        sum_(formulas, companion.layout.size()),
        order_(elimination_order(companion, topology)),
        positions_(order_.size()),
        columns_(order_.size()) {
    for (std::size_t position = 0; position < order_.size(); ++position)
      positions_[order_[position]] = position;
    for (std::size_t k = 0; k < companion.elements.size(); ++k) {
      for (const Term& term : topology.voltages[k].unknown)
        columns_[positions_[term.index]].elements.push_back({k, term.weight});
    }
  }

  void write(Rows& rows) {
    for (std::size_t position = 0; position < order_.size(); ++position) {
      factorise_column(position);
      add_injections(position);
      rows.assign(slot(position), sum_.take());
      for (const LeftEntry& entry : columns_[position].left)
        rows.add(slot(entry.column), columns_[entry.column].below[entry.place].weight);
      columns_[position].left = std::vector<LeftEntry>();
    }
    for (std::size_t position = order_.size(); position-- > 0;) {
      const Column& column = columns_[position];
      rows.assign(slot(position));
      rows.add(slot(position), column.inverse_pivot);
      for (std::size_t k = column.below.size(); k-- > 0;)
        rows.add(slot(column.below[k].index), column.below[k].weight);
    }
  }

 private:
  /// An entry of L in an earlier column.
  struct LeftEntry {
    std::size_t column = 0;
    std::size_t place = 0;  ///< Among that column's entries.
    Coefficient times_pivot = Coefficient::zero;
  };
  struct Column {
    Form elements;                ///< The elements whose voltage holds this unknown.
    std::vector<LeftEntry> left;  ///< The entries of L in the row of the diagonal.
    std::vector<RowTerm> below;   ///< The entries of -L below the diagonal, by row.
    Coefficient inverse_pivot = Coefficient::zero;
  };

  [[nodiscard]] Slot slot(std::size_t position) const {
    return topology_->unknowns[order_[position]];
  }

  void factorise_column(std::size_t position) {
    Column& column = columns_[position];
    for (const auto& [element, weight] : column.elements) {
      for (const Term& row : topology_->voltages[element].unknown) {
        if (positions_[row.index] < position) continue;
        sum_.add(positions_[row.index], formulas_->parameter(element),
                 formulas_->constant(weight * row.weight));
      }
    }
    for (const LeftEntry& entry : column.left) {
      for (const RowTerm& term : std::span(columns_[entry.column].below).subspan(entry.place))
        sum_.add(term.index, term.weight, entry.times_pivot);
    }
    // A pivot that cancels has terms of twice the size of its diagonal entry.
    const std::span<RowTerm> entries = sum_.take(Formulas::rounding / 2);
    std::ranges::sort(entries, {}, &RowTerm::index);
    if (!entries.empty() && entries[0].index == position)
      column.inverse_pivot = formulas_->reciprocal(entries[0].weight);
    if (column.inverse_pivot == Coefficient::zero) refuse_lost_pivot(column);
    const Coefficient scale = formulas_->product(column.inverse_pivot, Coefficient::minus_one);
    for (const RowTerm& entry : entries.subspan(1)) {
      columns_[entry.index].left.push_back({position, column.below.size(), entry.weight});
      column.below.push_back({entry.index, formulas_->product(entry.weight, scale)});
    }
  }

  void add_injections(std::size_t position) {
    for (const auto& [number, weight] : columns_[position].elements) {
      const Element& element = companion_->elements[number];
      for (const Term& source : topology_->voltages[number].given)
        sum_.add(source.index, formulas_->parameter(number),
                 formulas_->constant(-weight * source.weight));
      for (const Slot known : {element.given, element.memory}) {
        if (known != no_slot) sum_.add(known, formulas_->constant(-weight), Coefficient::one);
      }
    }
  }

  [[noreturn]] void refuse_lost_pivot(const Column& column) const {
    const auto strongest = std::ranges::max_element(column.elements, {}, [this](const Term& term) {
      return companion_->elements[term.index].conductance;
    });
    companion_->circuit->refuse(
        column.elements.empty() ? 0 : companion_->elements[strongest->index].part,
        "and what it is joined to differ in impedance by more than the arithmetic can hold; check "
        "their values and units");
  }

  const Companion* companion_;
  const Topology* topology_;
  Formulas* formulas_;
  SparseSum sum_;
  std::vector<std::size_t> order_;
  std::vector<std::size_t> positions_;  ///< Per unknown, its place in `order_`.
  std::vector<Column> columns_;
};

}  // namespace

void add_substitutions(const Companion& companion, const Topology& topology, Formulas& formulas,
                       Rows& rows) {
  if (!topology.unknowns.empty()) Factorisation(companion, topology, formulas).write(rows);
}

}  // namespace bewley
