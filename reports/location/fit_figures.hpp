// The part of a location's page that shows a fitted simulation.
#pragma once

#include "reports/location/location.hpp"
#include "reports/pages/page.hpp"

namespace bewley {

/// Adds the fitted waveforms over the recorded ones, and the misfit along the line. Adds nothing
/// for an estimate that rests on no simulation.
void add_fit(Page& page, const Location& location, const Estimate& estimate);

}  // namespace bewley
