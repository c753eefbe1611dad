// Figures as a PNG, SVG or PDF file, drawn by the program gnuplot.
#pragma once

#include <filesystem>
#include <span>

#include "reports/figures/figure.hpp"

namespace bewley {

/// In metres. The lettering has a fixed size, so a figure should be printed at this size.
struct PaperSize {
  double width = 0.16;
  double height = 0.10;
};

/// One panel under another, on the last one's x scale. The file's ending gives the format.
void draw_figures(const std::filesystem::path& path, std::span<const Figure> panels,
                  PaperSize size);

}  // namespace bewley
