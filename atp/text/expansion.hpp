// A deck's text as plain cards, case by case: without comments and disabled cards, with included
// files in their places and parameters written out.
#pragma once

#include <vector>

#include "atp/text/deck_files.hpp"
#include "atp/text/parameters.hpp"

namespace bewley::deck {

struct CaseText {
  std::vector<Card> cards;  ///< Of the $ cards, only $UNITS and $VINTAGE are left.
  Parameters parameters;
  Findings findings;
};

/// Returns at least one case. `changes` is a map of parameters, or null. It must outlive the cases.
[[nodiscard]] std::vector<CaseText> expand(const DeckFile& deck, DeckFiles& files,
                                           const Entry* changes);

}  // namespace bewley::deck
