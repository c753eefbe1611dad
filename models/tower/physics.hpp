// The constants of free space.
#pragma once

#include <numbers>

#include "records/base/constants.hpp"

namespace bewley {

inline constexpr double vacuum_permeability = 4e-7 * std::numbers::pi;
inline constexpr double vacuum_permittivity =
    1 / (vacuum_permeability * speed_of_light * speed_of_light);
/// H/m for each unit of the logarithm of a ratio of distances.
inline constexpr double inductance_per_neper = vacuum_permeability / full_turn;

}  // namespace bewley
