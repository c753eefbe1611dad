// What the readers of branch cards have in common. Each turns its cards into a blueprint, which a
// later card may use again for other nodes.
#pragma once

#include "atp/cards/builder.hpp"

namespace bewley::deck {

inline constexpr Columns type_field{1, 2, "the type", 1};

struct Blueprint {
  std::vector<Terminals> terminals;  ///< One per phase.
  std::function<void(Builder&, std::span<const Terminals>)> place;
};

[[nodiscard]] int type_of(const Card& card);
/// Without the output request, if column 80 is part of a number.
[[nodiscard]] Terminals read_terminals(const Card& card, bool has_output = true);
void require_two_nodes(const Terminals& terminals);
/// The next card, if it has that type.
[[nodiscard]] const Card* take_type(Builder& builder, int type);
/// The ports of coupled conductors. One whose current is asked for gets a joint of its own.
[[nodiscard]] std::vector<std::array<Node, 2>> place_conductors(Builder& builder,
                                                                std::span<const Terminals> all);

[[nodiscard]] Blueprint read_series(Builder& builder, const Card& card);
/// Types 1, 2, 3 and 51, 52, 53, and so on.
[[nodiscard]] Blueprint read_coupled(Builder& builder, const Card& first);
[[nodiscard]] Blueprint read_line(Builder& builder, const Card& first);
/// Types 91 to 99. Nothing is placed for one that is not supported.
[[nodiscard]] Blueprint read_nonlinear(Builder& builder, const Card& card);

void read_branches(Builder& builder, std::span<const Card> cards);

}  // namespace bewley::deck
