// The value of a signal between its samples.
#pragma once

#include <span>

namespace bewley {

/// By the cubic through the four nearest samples. `times` increase, and there are at least four.
[[nodiscard]] double cubic_at(std::span<const double> times, std::span<const double> values,
                              double time);

}  // namespace bewley
