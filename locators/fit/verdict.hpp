// Turns the minima of a fit into a verdict, a place and its interval.
#pragma once

#include "locators/fit/best_fit.hpp"

namespace bewley::fit {

[[nodiscard]] Estimate verdict_of(const Fit& fit);

}  // namespace bewley::fit
