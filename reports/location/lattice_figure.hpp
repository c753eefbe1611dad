// The lattice diagram of a located fault: the paths of its waves in distance and time.
#pragma once

#include <optional>

#include "reports/figures/figure.hpp"
#include "reports/location/location.hpp"

namespace bewley {

/// Nothing unless the answer has a distance and the line a wave speed.
[[nodiscard]] std::optional<Figure> lattice_figure(const Location& location);

}  // namespace bewley
