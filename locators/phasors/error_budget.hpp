// The uncertainty of a phasor method. The method is run again with each input changed by its error
// bound, and the shifts in distance are added in quadrature.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "locators/phasors/fault_analysis.hpp"
#include "locators/phasors/long_line.hpp"

namespace bewley {

struct PhasorInputs {
  LongLine line;
  WindowPhasors local;
  WindowPhasors remote;  ///< Zero for a one-ended method.
};

/// The distance that these inputs give, if they give one.
using PhasorMethod = std::function<std::optional<double>(const PhasorInputs&)>;

/// Half of a 95 % interval around `distance`, which is the result for windows[0]. The other windows
/// are parts of that window.
[[nodiscard]] double phasor_uncertainty(const PhasorMethod& method, double distance,
                                        std::span<const PhasorInputs> windows);

}  // namespace bewley
