// Travelling waves on a line of sections, by the lattice diagram of L. V. Bewley, Traveling Waves
// on Transmission Systems, 1933.
#pragma once

#include <vector>

#include "locators/result/estimate.hpp"
#include "locators/waves/echo_scores.hpp"
#include "locators/waves/echo_train.hpp"

namespace bewley {

/// Converts a two-ended estimate for a uniform line at the mean speed to the place on the sections
/// that has the same travel time.
[[nodiscard]] Estimate place_on_sections(Estimate estimate, const LineData& line);

[[nodiscard]] bool touches_cable(const LineData& line, double distance, double uncertainty);

/// Words on the section in which a distance lies, and on the nearest cable. Empty for a uniform
/// line.
[[nodiscard]] std::string describe_section(const LineData& line, double distance,
                                           double uncertainty);

/// The joints reflect waves too, often more than the fault does. So a lattice diagram is computed
/// for each place that could explain a strong wave, and is scored by how much of the train it
/// leaves unexplained.
[[nodiscard]] EchoScores score_by_lattice(const EchoTrain& train, const LineData& line);

}  // namespace bewley
