// Times the echo from the open far end of a line that is switched on.
//
// The source shapes the wave that enters the line, often into a slow ramp. But voltage and current
// together separate the two directions: v + Z i leaves, and v - Z i returns. An open end returns
// the wave as it is, so the round trip is the delay at which the two are most alike.
#pragma once

#include <optional>

#include "locators/waves/wave_analysis.hpp"

namespace bewley {

/// s. It is sought within `share` of the line's own round trip. Nothing unless voltages and
/// currents both show the wave, and one delay fits well.
[[nodiscard]] std::optional<double> open_end_round_trip(WaveAnalysis& waves, const LineData& line,
                                                        double share);

}  // namespace bewley
