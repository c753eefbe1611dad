// What is believed of each unknown before the record is seen. docs/fit.md lists the main values.
#pragma once

#include "locators/fit/hypothesis.hpp"
#include "locators/fit/problem.hpp"

namespace bewley::fit {

/// An unknown that cannot change this problem's signals under this hypothesis is not adjusted.
[[nodiscard]] Priors priors_of(const Problem& problem, const Hypothesis& hypothesis);
/// Where a search starts: the centres of the priors.
[[nodiscard]] Values expected_values(const Problem& problem, const Hypothesis& hypothesis);

}  // namespace bewley::fit
