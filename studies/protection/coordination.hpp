// Where a distance relay and its neighbours overlap, and where they leave a gap.
#pragma once

#include "studies/protection/relay_network.hpp"

namespace bewley {

struct CoordinationFinding {
  bool is_overlap = false;
  std::string line;
  std::string from;  ///< The bus from which the shares count.
  double first = 0;
  double last = 0;
  std::string text;
};

/// Checks faults like `fault`, with every infeed. Without `fault`, only the reaches are checked: a
/// bolted fault is fed only through the relay, which gives the relay its longest reach.
///
/// On the relay's own line, a gap is where it needs zone 3 or fails, or where neither end trips in
/// zone 1. On a next line, a gap is where it gives no backup, and an overlap is where it trips less
/// than a time step after that line's relay. The relays behind it are checked alike on its line.
[[nodiscard]] std::vector<CoordinationFinding> coordinate(const RelayNetwork& network,
                                                          const SetRelay& relay,
                                                          const std::optional<Fault>& fault,
                                                          bool with_those_behind);

}  // namespace bewley
