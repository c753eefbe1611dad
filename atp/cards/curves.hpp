// The tables of points of nonlinear branches and transformers, and saturable coils made from them.
#pragma once

#include "atp/cards/builder.hpp"

namespace bewley::deck {

/// Whether it is the card 9999 that ends a table.
[[nodiscard]] bool ends_table(const Card& card);

/// Reads pairs of a current and a voltage or flux, each `width` columns wide, up to the card 9999.
/// The origin is left out, and so are negative points, which must mirror the positive ones.
[[nodiscard]] std::vector<Curve::Point> read_points(Builder& builder, const Card& owner,
                                                    std::size_t width, std::string_view drive);

struct SaturableCoil {
  std::vector<Curve::Point> points;
  Curve::Point steady;  ///< Gives the inductance in the phasor solution.
  bool is_pseudo = true;

  /// Reads the steady point from columns 27-38, and the table from the cards that follow.
  [[nodiscard]] static SaturableCoil read(Builder& builder, const Card& card, bool is_wide);
  void place(Builder& builder, const Terminals& terminals) const;
};

}  // namespace bewley::deck
