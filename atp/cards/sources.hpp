// The cards of sources, types 11 to 15, and of the ideal transformer 18 that may follow one.
#pragma once

#include "atp/cards/builder.hpp"

namespace bewley::deck {

/// Returns the frequency of the first sinusoid, if there is one.
std::optional<double> read_sources(Builder& builder, std::span<const Card> cards);

}  // namespace bewley::deck
