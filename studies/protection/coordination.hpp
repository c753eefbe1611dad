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

/// For faults like `fault`, with every infeed. Without one, by the reaches alone: a bolted fault
/// fed only through the relay, which is the most that it can reach.
///
/// On its own line, a gap is where the relay needs zone 3 or fails, or where neither end is in
/// zone 1. On a next line, it is where it gives no backup, and an overlap is where it trips less
/// than a time step after that line's relay. The relays behind it are held to the same on its line.
[[nodiscard]] std::vector<CoordinationFinding> coordinate(const RelayNetwork& network,
                                                          const SetRelay& relay,
                                                          const std::optional<Fault>& fault,
                                                          bool with_those_behind);

}  // namespace bewley
