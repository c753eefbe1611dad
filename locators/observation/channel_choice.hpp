// Chooses the line's own voltages and currents, if a record has several sets.
//
// Each pair of sets is checked against physics and against its names. The pair with the fewest
// objections is taken. Among equals, it is the pair whose currents change most.
#pragma once

#include "locators/observation/end.hpp"

namespace bewley {

/// `remote` may be null. A record without a disturbance at power frequency keeps the sets that
/// change most.
void choose_channels(End& local, End* remote, const LineData& line);

}  // namespace bewley
