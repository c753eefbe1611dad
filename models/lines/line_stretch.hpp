// Builds a line's primitives. A stretch is the part between two neighbouring points of its route.
#pragma once

#include <span>

#include "models/lines/line.hpp"

namespace bewley {

/// Each point must have as many nodes as there are modes.
void add_stretches(const LineSection& line, const LineModes& modes,
                   std::span<const LineRoute::Point> points, Assembly& assembly, PartIndex part);

}  // namespace bewley
