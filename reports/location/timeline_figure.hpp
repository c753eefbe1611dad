// Draws each end's states and its status channels along one time axis.
#pragma once

#include "reports/location/location.hpp"
#include "reports/pages/page.hpp"

namespace bewley {

/// Adds nothing for records without events or states.
void add_timeline(Page& page, const Location& location, Observation& observation);

}  // namespace bewley
