// The uncertainty of a phasor method. The method is run again with each input changed by its error
// bound, and the shifts in distance are added in quadrature.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "locators/phasors/line_phasors.hpp"

namespace bewley {

/// The distance that these inputs give, if they give one.
using PhasorMethod = std::function<std::optional<double>(const LinePhasors&)>;

/// Half of a 95 % interval around `distance`, which is the result for windows[0]. The other windows
/// are parts of that window.
[[nodiscard]] double phasor_uncertainty(const PhasorMethod& method, double distance,
                                        std::span<const LinePhasors> windows);

}  // namespace bewley
