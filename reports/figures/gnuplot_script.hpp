// Turns figures into gnuplot's commands. Every series differs from the others in its dashes, its
// marks or its shade, so that a figure also reads in black and white.
#pragma once

#include <span>
#include <string>

#include "reports/figures/figure.hpp"

namespace bewley {

/// The commands that follow the choice of a terminal. The sizes are in metres. It is empty if they
/// leave no room for the panels.
[[nodiscard]] std::string gnuplot_script(std::span<const Figure> panels, const std::string& title,
                                         double width, double height);

}  // namespace bewley
