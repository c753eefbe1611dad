// A tower's constants per metre, between its phases.
//
// With d between two conductors and D from one to the other's image,
//
//   P = ln(D / d) / (2 pi epsilon),     Z = j w mu / (2 pi) ln(D / d) + earth + internal
//
// The conductors of a phase share one voltage, and ground wires are at zero. So in the inverse
// matrices a phase's rows and columns are summed, and those of ground wires are dropped.
// Transposition averages Z and C along the line.
#pragma once

#include "models/tower/tower.hpp"
#include "records/line_data.hpp"

namespace bewley {

[[nodiscard]] PhaseData constants_of(const Tower& tower, double frequency);
/// The constants at very high frequency, where no field enters the earth or a conductor.
[[nodiscard]] PhaseData front_constants_of(const Tower& tower);
/// The constants of one circuit, when the other carries neither current nor charge.
[[nodiscard]] PhaseData circuit_of(const PhaseData& both, std::size_t circuit);

}  // namespace bewley
