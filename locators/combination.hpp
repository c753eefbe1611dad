// One answer from several methods' estimates, checked against each other.
#pragma once

#include <span>

#include "locators/result/estimate.hpp"

namespace bewley {

/// The answer is that of one method, whose name it keeps: the sharpest of those that the weight of
/// the others agrees with. Where independent methods contradict each other it is ambiguous.
[[nodiscard]] Estimate combine(std::span<const Estimate> estimates, double line_length);

}  // namespace bewley
