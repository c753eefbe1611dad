// On a healthy line there is no ground mode, and the aerial modes are a vector that turns at power
// frequency: v' = +-j omega v. That holds over any stretch, however short, but not between the
// echoes of a fault.
#pragma once

#include <cstddef>

#include "locators/signal/modes.hpp"

namespace bewley {

/// Whether the first `count` samples clearly break that rule. Not if their size is below
/// `least_size`, as behind a filter that takes power frequency away, nor for a single phase.
[[nodiscard]] bool is_unbalanced(const Modes& modes, std::size_t count, double interval,
                                 double least_size);

}  // namespace bewley
