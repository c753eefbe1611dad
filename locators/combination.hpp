// One answer from several methods' estimates, checked against each other.
#pragma once

#include <span>

#include "locators/result/estimate.hpp"

namespace bewley {

/// The answer is the estimate of one method, and keeps that method's name. It is the most precise
/// estimate that most of the evidence agrees with. It is ambiguous if independent methods
/// contradict each other. A method counts by its Role, and never by its name.
[[nodiscard]] Estimate combine(std::span<const Estimate> estimates, double line_length);

/// The reason why a slow method would add nothing to these estimates. Empty if it may add
/// something.
[[nodiscard]] std::optional<std::string> why_settled(std::span<const Estimate> estimates,
                                                     double line_length);

}  // namespace bewley
