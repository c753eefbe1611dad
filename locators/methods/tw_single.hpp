// Location from the echoes at one end. Any echo may be the fault's, the far bus's or neither, so
// each gives candidate distances, and each candidate is weighed by the whole train that it
// predicts:
//
//   the fault's echoes     tau, 2 tau, 3 tau           tau = 2 x / v
//   the far bus's          T - tau, 2 (T - tau)        T = 2 L / v
//   their ground twins     tau + 2 g, and so on        g is the ground mode's lag
//   a wave from behind     comes back from the fault tau later
//
// A wave at a predicted time counts by how unlikely one so clear is to be there by chance, and by
// whether it has the predicted polarity. An impedance estimate, if there is one, is the prior.
#pragma once

#include <optional>

#include "locators/observation/observation.hpp"

namespace bewley {

/// Uses only that measurand, if one is given.
[[nodiscard]] Estimate locate_tw_single(Observation& observation, std::optional<Measurand> only);

}  // namespace bewley
