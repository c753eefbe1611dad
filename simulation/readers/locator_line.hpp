// Line data as a utility knows them, which differ from the true data.
//
//   locator_line:
//     x0: 1.6 ohm/km               # in place of the true value
//     error: {length: 2 %, c1: -1 %}   # relative errors
#pragma once

#include "simulation/site/site.hpp"

namespace bewley {

/// Changes the site's line data as the scenario's `locator_line` says, if it has one.
[[nodiscard]] std::optional<Site> with_locator_line(std::optional<Site> site,
                                                    const Entry& document);

}  // namespace bewley
