// An included file with arguments. The rows KARD, KARG, KBEG, KEND and KTEX at its head say on
// which card each argument goes, in which columns, and whether it is a name or a number.
#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "atp/text/card.hpp"

namespace bewley::deck {

/// Makes the names of the nodes that are a library's own, different at each use.
struct DummyNames {
  std::string root = "DUM";
  int counter = 0;
  std::map<std::string, std::size_t> too_long;  ///< Each with the number of the name in its place.

  /// Six characters, for the library's own node `number`, from 1.
  [[nodiscard]] std::string name(int number);
};

/// Takes the head off `cards` and fills in the arguments that the card `call` gives.
void fill_library(std::vector<Card>& cards, const Card& call,
                  std::span<const std::string> arguments, DummyNames& dummies);

}  // namespace bewley::deck
