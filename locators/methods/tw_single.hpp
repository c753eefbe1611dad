// Single-ended travelling-wave location. The scoring is this project's own, and builds on the
// lattice diagram (L. V. Bewley, Traveling Waves on Transmission Systems, 1933). An echo may come
// from the fault, the far bus or neither, so each echo gives candidate distances. Each candidate is
// scored by the whole train of echoes that it predicts:
//
//   from the fault         tau, 2 tau, 3 tau           tau = 2 x / v
//   from the far bus       T - tau, 2 (T - tau)        T = 2 L / v
//   in the ground mode     tau + 2 g, and so on        g is the ground mode's lag
//   a wave from behind     returns from the fault tau later
//
// A wave at a predicted time counts more if it is too strong to be there by chance, and if it has
// the predicted polarity. An impedance-based estimate, if there is one, is the prior.
#pragma once

#include <optional>

#include "locators/observation/observation.hpp"

namespace bewley {

/// If `only` is given, no other measurand is used.
[[nodiscard]] Estimate locate_tw_single(Observation& observation, std::optional<Measurand> only);

}  // namespace bewley
