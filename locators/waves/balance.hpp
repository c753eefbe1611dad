// A healthy line has no ground mode, and its aerial modes form a vector that rotates at power
// frequency: v' = +-j omega v. This holds over any interval, however short, but it does not hold
// between the echoes of a fault.
#pragma once

#include <cstddef>

#include "locators/signal/modes.hpp"

namespace bewley {

/// Whether the first `count` samples clearly break that rule. Returns false for a single phase, and
/// for signals below `least_size`, as behind a filter that removes power frequency.
[[nodiscard]] bool is_unbalanced(const Modes& modes, std::size_t count, double interval,
                                 double least_size);

/// Whether the change that begins at the sample `front` keeps the direction `angle` among the two
/// aerial modes for two milliseconds. That of a fault on three phases, or on two and ground, turns.
[[nodiscard]] bool stays_along(const Modes& modes, std::size_t front, double interval,
                               double angle);

}  // namespace bewley
