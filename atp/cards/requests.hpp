// The cards after the sources: initial conditions, and requests for output.
#pragma once

#include "atp/cards/builder.hpp"

namespace bewley::deck {

void read_requests(Builder& builder, std::span<const Card> cards);

}  // namespace bewley::deck
