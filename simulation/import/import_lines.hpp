// The lines of a case as components, with estimates of their lengths and zero sequences.
#pragma once

#include "simulation/import/scenario_text.hpp"

namespace bewley {

/// Returns the longest of the branches that became lines, if there is one.
const PowerCase::Branch* add_lines(ScenarioText& text);

/// Adds an impedance between two buses, of which the case's bus `level` gives the base voltage.
void add_series_impedance(ScenarioText& text, const std::string& name,
                          const std::array<std::string, 2>& buses, std::size_t level,
                          Complex impedance);

}  // namespace bewley
