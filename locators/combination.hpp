// One answer from several methods' estimates, checked against each other.
#pragma once

#include <span>

#include "locators/result/estimate.hpp"

namespace bewley {

/// Each kind of evidence gives one belief, and the beliefs are multiplied with the `side`. The
/// answer is the narrowest interval that is then probable enough, and keeps its method's name. A
/// method counts by its Role, and never by its name.
[[nodiscard]] Estimate combine(std::span<const Estimate> estimates, double line_length,
                               const Side& side = {});

/// The reason why a slow method would add nothing to these estimates. Empty if it may add
/// something.
[[nodiscard]] std::optional<std::string> why_settled(std::span<const Estimate> estimates,
                                                     double line_length, const Side& side);

}  // namespace bewley
