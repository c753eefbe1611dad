// The transformers of a case as components, with estimates of their vector groups.
#pragma once

#include "simulation/import/scenario_text.hpp"

namespace bewley {

void add_transformers(ScenarioText& text);

}  // namespace bewley
