// The cards of switches: timed, measuring, flashover, statistical and systematic.
#pragma once

#include "atp/cards/builder.hpp"
#include "atp/cards/shots.hpp"

namespace bewley::deck {

/// Returns the statistical and systematic switches, whose times are not set yet.
[[nodiscard]] std::vector<VariedSwitch> read_switches(Builder& builder,
                                                      std::span<const Card> cards);

}  // namespace bewley::deck
