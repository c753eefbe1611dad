// Finds when the secondary arc on an open phase goes out. That needs the voltage on the line's side
// of the breaker. While the arc burns, it cuts the peaks off that voltage, which gives a strong
// third harmonic. Afterwards the healthy phases induce a pure sinusoid.
#pragma once

#include "locators/timeline/timeline.hpp"

namespace bewley {

/// For the time in which one phase is open. The result is good to about half a cycle.
[[nodiscard]] std::optional<double> find_arc_extinction(const Timeline& timeline, std::size_t phase,
                                                        double opening, double closing);

}  // namespace bewley
