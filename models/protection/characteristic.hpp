// The impedance that a distance relay measures, and the zone in which that impedance lies.
#pragma once

#include <optional>

#include "models/protection/zone_plan.hpp"
#include "records/three_phase.hpp"

namespace bewley {

/// `mho` is the circle through the origin with the reach as its diameter. `quadrilateral` lies
/// under the reach's reactance, between two blinders at the reach's angle, and from -15 to 115
/// degrees.
enum class Characteristic { mho, quadrilateral };

/// The directions between which a quadrilateral lies.
inline constexpr double min_angle = -15 * degree;
inline constexpr double max_angle = 115 * degree;

/// k0 = (Z0 - Z1) / (3 Z1).
[[nodiscard]] Complex residual_factor(const Grid::Line& line);

/// The impedance of the faulted loop: Va / (Ia + k0 3 I0) for one phase, else (Va - Vb) / (Ia -
/// Ib). Returns nothing if no current flows. If the voltage is zero, the result is 1 micro-ohm at
/// the angle that the pre-fault voltage gives, as with memory polarisation.
[[nodiscard]] std::optional<Complex> apparent_impedance(const FaultPhasors& measured,
                                                        const FaultKind& kind, Complex residual);

/// A zone's border, as a closed polygon.
[[nodiscard]] std::vector<Complex> outline(const Zone& zone, Characteristic characteristic);

/// The fastest zone that contains the impedance, counted from 0.
[[nodiscard]] std::optional<std::size_t> tripping_zone(const Zones& zones,
                                                       std::optional<Complex> impedance,
                                                       Characteristic characteristic);

}  // namespace bewley
