// Series R-L-C branches, pi sections and coupled R-L branches.
#include <algorithm>

#include "atp/cards/branch.hpp"
#include "solver/circuit/modes.hpp"

namespace bewley::deck {
namespace {

constexpr Columns initial_current{15, 29, "the initial current", 4};

using Rlc = std::array<double, 3>;

// The `k`th resistance, inductance and capacitance on a card, as they are typed.
Rlc read_rlc(Builder& builder, const Card& card, std::size_t k, bool has_capacitance) {
  constexpr std::array<std::string_view, 3> names{"the resistance", "the inductance",
                                                  "the capacitance"};
  const std::size_t count = has_capacitance ? 3 : 2;
  Rlc values{};
  std::size_t first = 27 + 18 * k;
  for (std::size_t field = 0; field < count; ++field) {
    const std::size_t width = builder.is_wide ? 16 : field == 1 && !has_capacitance ? 12 : 6;
    values.at(field) = builder.number(card, {first, first + width - 1, names.at(field),
                                             6 + count * k + field, builder.is_wide ? 0 : 2});
    first += width;
  }
  return values;
}

void place_series(Builder& builder, const Terminals& terminals, const Rlc& values) {
  const auto [resistance, inductance, capacitance] = values;
  Circuit& circuit = builder.circuit();
  const PartIndex part = builder.add_part("branch", terminals);
  const Node from = builder.node(terminals.from);
  const Node to = builder.node(terminals.to);
  const bool has_series = resistance != 0 || inductance != 0;
  const Node middle = !has_series        ? from
                      : capacitance == 0 ? to
                                         : builder.assembly.inner_node(part, "capacitor");
  const std::size_t inductor = circuit.inductors.size();
  const std::size_t capacitor = circuit.capacitors.size();
  if (has_series) circuit.add_series(part, between(from, middle), resistance, inductance);
  circuit.add_capacitance(part, between(middle, to), capacitance);
  builder.register_branch(terminals, part, OutputGroup::branch_current);
  builder.initial_readers.emplace(terminals.label(), [=, &circuit](const Card& card) {
    InitialValues& initial = circuit.initial;
    if (values[1] != 0)
      initial.inductor_currents.push_back({inductor, card.number(initial_current)});
    if (values[2] == 0) return;
    initial.capacitor_currents.push_back({capacitor, card.number(initial_current)});
    const auto far = std::ranges::find(initial.voltages, to, &Term::index);
    const double voltage = card.number({30, 44, "the capacitor's voltage", 5});
    if (has_series)
      initial.voltages.push_back(
          {middle, voltage + (far == initial.voltages.end() ? 0 : far->weight)});
  });
}

struct Matrices {
  Matrix resistance;
  Matrix inductance;  ///< Or its inverse.
  Matrix capacitance;

  void set(std::size_t row, std::size_t column, const Rlc& values) {
    std::size_t k = 0;
    for (Matrix* const matrix : {&resistance, &inductance, &capacitance}) {
      const std::size_t size = std::max(matrix->size(), row + 1);
      matrix->resize(size);
      for (std::vector<double>& each : *matrix) each.resize(size);
      (*matrix)[row][column] = (*matrix)[column][row] = values.at(k++);
    }
  }
  [[nodiscard]] Rlc at(std::size_t row, std::size_t column) const {
    return {resistance[row][column], inductance[row][column], capacitance[row][column]};
  }
};

// If the third card has no numbers, the first is the zero sequence and the second the positive.
void sequences_to_matrices(Matrices& matrices) {
  if (matrices.resistance.size() != 3) return;
  for (std::size_t column = 0; column < 3; ++column) {
    if (matrices.at(2, column) != Rlc{}) return;
  }
  const Rlc zero = matrices.at(0, 0);
  const Rlc positive = matrices.at(1, 0);
  for (std::size_t row = 0; row < 3; ++row) {
    for (std::size_t column = 0; column <= row; ++column) {
      Rlc values{};
      for (std::size_t k = 0; k < 3; ++k)
        values.at(k) = (zero.at(k) + (row == column ? 2 : -1) * positive.at(k)) / 3;
      matrices.set(row, column, values);
    }
  }
}

// Half of the nodal matrix at each end, as capacitors between the conductors and to ground.
void place_shunts(Circuit& circuit, PartIndex part, const Nodes& nodes, const Matrix& capacitance) {
  for (std::size_t row = 0; row < nodes.size(); ++row) {
    double to_ground = 0;
    for (std::size_t column = 0; column < nodes.size(); ++column) {
      to_ground += capacitance[row][column];
      if (column < row && nodes[row] != nodes[column])
        circuit.add_capacitance(part, between(nodes[row], nodes[column]),
                                -capacitance[row][column] / 2);
    }
    constexpr double rounding = 1e-12;
    if (nodes[row] != ground && std::abs(to_ground) > rounding * std::abs(capacitance[row][row]))
      circuit.add_capacitance(part, between(nodes[row], ground), to_ground / 2);
  }
}

void place_coupled(Builder& builder, std::span<const Terminals> all,
                   const std::vector<SeriesMode>& modes, const Matrix& capacitance) {
  const PartIndex part = builder.add_part("coupled branch", all[0]);
  const std::array<Nodes, 2> ends = place_conductors(builder, all);
  builder.assembly.add_coupled_series(part, between(ends[0], ends[1]), modes);
  for (const Nodes& nodes : ends) place_shunts(builder.circuit(), part, nodes, capacitance);
  for (const Terminals& terminals : all) {
    builder.initial_readers.emplace(terminals.label(), [&builder](const Card& card) {
      if (card.number(initial_current) != 0)
        builder.findings->unsupported(card, "an initial current in a coupled branch");
    });
  }
}

}  // namespace

BranchDefinition read_series(Builder& builder, const Card& card) {
  const Terminals terminals = read_terminals(card);
  const auto [resistance, inductance, capacitance] = read_rlc(builder, card, 0, true);
  if (resistance == 0 && inductance == 0 && capacitance == 0) {
    card.refuse({27, builder.is_wide ? 74U : 44U, "the branch's R, L and C", 6},
                "one of them must have a value");
  }
  require_two_nodes(terminals);
  const Rlc values{resistance, builder.units.inductance(inductance),
                   builder.units.capacitance(capacitance)};
  return {{terminals}, [values](Builder& into, std::span<const Terminals> all) {
            place_series(into, all[0], values);
          }};
}

BranchDefinition read_coupled(Builder& builder, const Card& first) {
  const int first_type = type_of(first);
  const bool is_pi = first_type == 1;
  BranchDefinition definition;
  Matrices matrices;
  for (const Card* card = &first; card != nullptr;
       card = take_type(builder, first_type + static_cast<int>(definition.terminals.size()))) {
    const std::size_t row = definition.terminals.size();
    const std::size_t per_card = builder.is_wide ? 1 : 3;
    const bool is_bare = row == 2 && card->text(27, 79).empty() && !card->is_free_format();
    definition.terminals.push_back(read_terminals(*card, row < 2 || builder.is_wide || is_bare));
    // In the wide format, sequence values have no continuation cards.
    const Card* const after = builder.peek();
    const bool is_short = builder.is_wide && (after == nullptr || !after->text(1, 26).empty());
    for (std::size_t column = 0; column <= row; ++column) {
      const bool is_absent = column > 0 && is_short && (is_bare || row == 1);
      if (column > 0 && column % per_card == 0 && !is_absent) {
        card = &builder.next(*card, "a card with the rest of its row");
        if (!card->is_free_format() && !card->text(1, 26).empty())
          card->refuse({1, 26, "the start"}, "this card must hold the rest of a row of the matrix");
      }
      const auto [one, two, three] =
          is_absent ? Rlc{} : read_rlc(builder, *card, column % per_card, is_pi);
      const double capacitance = builder.units.capacitance(three);
      matrices.set(row, column,
                   builder.uses_inverse ? Rlc{two, one, capacitance}
                                        : Rlc{one, builder.units.inductance(two), capacitance});
    }
  }
  if (!builder.uses_inverse) sequences_to_matrices(matrices);
  std::vector<SeriesMode> modes =
      builder.uses_inverse ? inverse_series_modes(matrices.resistance, matrices.inductance)
                           : series_modes(matrices.resistance, matrices.inductance);
  if (modes.empty())
    first.refuse("the matrices of this branch would create energy; a mutual value is too large");
  definition.place = [modes = std::move(modes), capacitance = std::move(matrices.capacitance)](
                         Builder& into, std::span<const Terminals> all) {
    place_coupled(into, all, modes, capacitance);
  };
  return definition;
}

}  // namespace bewley::deck
