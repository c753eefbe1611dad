// Single-ended travelling-wave location. The scoring is this project's own, and builds on the
// lattice diagram (L. V. Bewley, Traveling Waves on Transmission Systems, 1933). An echo may come
// from the fault, the far bus or neither, so each echo gives candidate distances. Each candidate is
// scored by the whole train of echoes that it predicts:
//
//   from the fault         tau, 2 tau, 3 tau           tau = 2 x / v
//   from the far bus       T - tau, 2 (T - tau)        T = 2 L / v
//   through the fault      T, but only if the far bus's echo is seen
//   a wave from behind     returns from the fault tau later
//
// A fault on the next line competes with these places. It predicts tau, 2 tau, T and T + tau.
//
// A wave at a predicted time counts more if it is too strong to be there by chance, and if it has
// the predicted polarity. An impedance-based estimate, if there is one, is the prior.
#pragma once

#include <optional>

#include "locators/observation/observation.hpp"

namespace bewley {

/// If `only` is given, no other measurand is used.
[[nodiscard]] Estimate locate_tw_single(Observation& observation, std::optional<Measurand> only);
/// Matches the echoes of two ends whose clocks are not in step. Each end's places are multiplied
/// with the other's.
[[nodiscard]] Estimate locate_tw_matched(Observation& observation, std::optional<Measurand> only);

}  // namespace bewley
