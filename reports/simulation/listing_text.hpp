// A deck's results as the tables of ATP's listing.
#pragma once

#include <string>

#include "simulation/engines/listing.hpp"

namespace bewley {

/// The phasors and the extrema.
[[nodiscard]] std::string to_text(const Listing& listing);

/// Runs every shot of a deck with statistical or systematic switches, and tables their peaks.
[[nodiscard]] std::string run_shots(const Entry& document, int shots);

}  // namespace bewley
