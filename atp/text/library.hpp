// An included file with arguments. The rows KARD, KARG, KBEG, KEND and KTEX at its head say on
// which card each argument goes, in which columns, and whether it is a name or a number.
#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "atp/text/card.hpp"

namespace bewley::deck {

/// Makes names for a library's internal nodes, different each time that it is included.
struct DummyNames {
  std::string root = "DUM";
  int counter = 0;
  /// Maps an overlong name to its substitute's number.
  std::map<std::string, std::size_t> too_long;

  /// A name of six characters for the library's internal node `number`, counted from 1.
  [[nodiscard]] std::string name(int number);
};

/// Removes the header rows from `cards`, and fills in the arguments that the card `call` gives.
void fill_library(std::vector<Card>& cards, const Card& call,
                  std::span<const std::string> arguments, DummyNames& dummies);

}  // namespace bewley::deck
