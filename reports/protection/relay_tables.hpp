// What `bewley relay` prints.
#pragma once

#include "reports/tables/result_table.hpp"
#include "studies/protection/fault_choice.hpp"
#include "studies/protection/relay_network.hpp"

namespace bewley {

struct NamedNetwork {
  std::string name;
  const RelayNetwork* network = nullptr;
};

/// The settings, fault readings and coordination of the `chosen` relays, or else of the scenarios'
/// own relays. If there are no relays, it gives the settings and reaches at every end of a line.
/// With two networks, it also compares their settings, and tests the first network's settings in
/// the second network.
[[nodiscard]] std::vector<ResultTable> relay_tables(std::span<const NamedNetwork> networks,
                                                    std::span<const Reference> chosen,
                                                    const FaultChoice& choice);

}  // namespace bewley
