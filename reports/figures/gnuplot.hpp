// Figures as a PNG, SVG or PDF file, drawn by the program gnuplot.
#pragma once

#include <filesystem>
#include <span>

#include "reports/figures/figure.hpp"

namespace bewley {

/// In metres. The lettering has a fixed size, so a figure should be printed at this size.
struct PaperSize {
  double width = 0.16;
  std::optional<double> height;  ///< By default, what the panels ask for.
};

/// Stacks the panels, all with the last panel's x axis. The file's extension gives the format.
void draw_figures(const std::filesystem::path& path, std::span<const Figure> panels,
                  const std::string& title, PaperSize size);

}  // namespace bewley
