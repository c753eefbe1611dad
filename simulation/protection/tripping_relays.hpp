// Puts the relays that trip breakers into a circuit's controls.
#pragma once

#include "simulation/scenario/scenario.hpp"

namespace bewley {

/// Each relay that has `trips` becomes a part of the circuit, after all other parts.
void add_tripping_relays(const Scenario& scenario, Assembly& assembly);

}  // namespace bewley
