// Finds phases that are connected in another order, or with one current transformer reversed.
//
// Before a fault, both sets are balanced and rotate the same way. The network behind a recorder is
// the same for both aerial modes. So a fault changes both sets in the same pattern of phases.
#pragma once

#include <optional>
#include <string>

#include "locators/terminal/terminal.hpp"
#include "records/three_phase.hpp"

namespace bewley {

/// One set's phasors. Either is zero if it is too small to be evidence.
struct WiringEvidence {
  ThreePhase before;
  ThreePhase change;
};

/// The wiring that makes `own` agree with `reference`, if the present one clearly does not.
[[nodiscard]] std::optional<PhaseConnection> find_wiring(const WiringEvidence& reference,
                                                         const WiringEvidence& own);
[[nodiscard]] ThreePhase rewired(const ThreePhase& phasors, const PhaseConnection& wiring);
/// A warning on the currents, whose `wiring` was found by the voltages.
[[nodiscard]] std::string describe_currents(const PhaseConnection& wiring);
/// "B, C, A": the recorded channels that are taken as phases A, B and C.
[[nodiscard]] std::string order_of(const PhaseConnection& wiring);
/// The sine of the angle between the aerial parts: 0 if one is a multiple of the other.
[[nodiscard]] double pattern_mismatch(const ThreePhase& first, const ThreePhase& second);

}  // namespace bewley
