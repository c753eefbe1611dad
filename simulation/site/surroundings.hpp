// The response of a scenario's healthy network at the ends of the line that its recorders watch.
#pragma once

#include <memory>

#include "records/network_response.hpp"
#include "simulation/site/site.hpp"

namespace bewley {

/// Null unless the site's line is a three-phase component. The result keeps a copy of the network
/// and of the recorders' wiring and filters, and nothing else of the scenario.
[[nodiscard]] std::shared_ptr<const NetworkResponse> surroundings_of(const Scenario& scenario,
                                                                     const Site& site);

}  // namespace bewley
