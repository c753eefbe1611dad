// Finds the protected line in a scenario: the path between two recorders, and all that is joined
// to it between them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "records/line_layout.hpp"
#include "simulation/scenario/scenario.hpp"

namespace bewley {

/// What a locator at one end of a single line is given: the line's data, the sources at its ends,
/// and its wave speed, which is exact because the line's parameters are constant.
[[nodiscard]] LineData seen_from(const Network& network, const Component& line, bool from_start);

/// The mutual constants of a tower's two circuits. The rows are the phases of `circuit`.
[[nodiscard]] PhaseData mutual_of(const Tower& tower, std::size_t circuit, double frequency);

/// Adds the circuit that is coupled to this line, if there is one, with its recorders.
void add_parallel_circuit(const Scenario& scenario, const Component& line, bool from_start,
                          LineData& data);

/// The line from one recorder to another, over several components. Nothing if no path joins them,
/// or if waves have a shorter way between their buses.
[[nodiscard]] std::optional<LineData> line_between(const Scenario& scenario, const Recorder& local,
                                                   const Recorder& remote);

}  // namespace bewley
