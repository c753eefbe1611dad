// The generators, loads and shunts of a case as components.
#pragma once

#include "simulation/cases/dynamics_reader.hpp"
#include "simulation/flow/flow_results.hpp"
#include "simulation/import/scenario_text.hpp"

namespace bewley {

/// With `machines`, which has one entry for each generator, they become generators and inverters.
/// Without it they become sources. `solved` is the case's load flow, or else what it has stored.
void add_generators(ScenarioText& text, const FlowResults& solved,
                    std::span<const MachineDynamics> machines);

void add_loads_and_shunts(ScenarioText& text, const FlowResults& solved);

}  // namespace bewley
