// The steady voltage at the fault's place, which drives the fault.
#pragma once

#include "locators/fit/hypothesis.hpp"
#include "locators/fit/problem.hpp"

namespace bewley::fit {

/// s after the onset at this end, and so usually negative.
[[nodiscard]] double fault_time(const Problem& problem, Side side, const Values& values,
                                std::size_t end);

/// Each mode's phasor at the fault's time. `chains` lead from the problem's reference end to the
/// fault, at power frequency.
[[nodiscard]] Eigen::Vector3cd voltage_at_fault(const Problem& problem, Side side,
                                                const Values& values,
                                                const std::array<TwoPort, 3>& chains);

}  // namespace bewley::fit
