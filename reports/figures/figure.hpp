// A chart as plain data, for a page or for gnuplot to draw.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace bewley {

struct Series {
  /// A `curve` is a line with marks. The last three are black or grey.
  enum class Style { line, dashed, thick, points, marks, curve, outline, dots, area };

  std::string name;  ///< In the legend, unless it is empty.
  Style style = Style::line;
  std::size_t colour = 0;  ///< Its place in the palette.
  std::vector<double> x;
  std::vector<double> y;  ///< NaN breaks a line.
  double shade = 0;       ///< Of an area, from 0 for white to 1 for black.

  void add(double at_x, double at_y) {
    x.push_back(at_x);
    y.push_back(at_y);
  }
  /// Adds a line that is not joined to the next point.
  void add_segment(double from_x, double from_y, double to_x, double to_y);
  void add_rectangle(double left, double bottom, double right, double top);
};

struct Scale {
  std::string label;  ///< With its unit.
  bool is_logarithmic = false;
  bool is_reversed = false;
  std::optional<double> least;
  std::optional<double> most;
  std::vector<std::string> names;  ///< In place of the numbers 0, 1, 2, ...
};

struct Figure {
  struct Text {
    double x = 0;
    double y = 0;
    std::string text;
  };

  std::string title;
  Scale x;
  Scale y;
  std::vector<Series> series;
  bool is_square = false;   ///< Both axes get the same scale. Their ranges must be equally wide.
  std::vector<Text> texts;  ///< Only in print.
  double height = 0.039;  ///< m, of the frame in print, unless the user gives the figure's height.
};

/// Okabe and Ito's colours, which readers who confuse red and green can tell apart, and then more.
[[nodiscard]] std::string_view palette_colour(std::size_t place);

/// A unit with a prefix, such as kV. A value in SI is divided by `size` for display.
struct DisplayUnit {
  std::string name;
  double size = 1;

  [[nodiscard]] static DisplayUnit suiting(const std::string& unit, double largest);
  /// "Voltage (kV)"
  [[nodiscard]] std::string label(const std::string& quantity) const;
};

}  // namespace bewley
