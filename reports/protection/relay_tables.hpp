// What `bewley relay` prints.
#pragma once

#include "reports/protection/fault_tables.hpp"
#include "studies/protection/relay_network.hpp"

namespace bewley {

struct NamedNetwork {
  std::string name;
  const RelayNetwork* network = nullptr;
};

/// For the `chosen` relays, or else those that the scenarios describe: settings, what they see of
/// faults, and coordination. If there are none, the settings and reaches at every end of a line.
/// With two networks, their settings side by side, and what the first one's do in the second.
[[nodiscard]] std::vector<ResultTable> relay_tables(std::span<const NamedNetwork> networks,
                                                    std::span<const Reference> chosen,
                                                    const FaultChoice& choice);

}  // namespace bewley
