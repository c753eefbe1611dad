// A line of several sections, as a wave travels it.
#pragma once

#include <vector>

#include "locators/result/estimate.hpp"
#include "locators/waves/echo_odds.hpp"

namespace bewley {

/// Moves an estimate from two ends' arrivals, which took the line as uniform at its mean speed, to
/// where the same travel time is on its sections.
[[nodiscard]] Estimate place_on_sections(Estimate estimate, const LineData& line);

/// The joints send echoes of their own, often larger than the fault's. So each place that could
/// explain a strong wave gets its whole lattice diagram, and is judged by how much of the train
/// that leaves unexplained. The best come first.
[[nodiscard]] std::vector<EchoCandidate> score_by_lattice(const EchoTrain& train,
                                                          const LineData& line);

}  // namespace bewley
