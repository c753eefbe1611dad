// Where the panels of a printed figure lie on the paper, in metres, with the texts that had to be
// broken into lines for that.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "reports/figures/figure.hpp"

namespace bewley::print {

// Of the lettering.
inline constexpr double line_height = 0.0042;
inline constexpr double letter_width = 0.0018;
inline constexpr double sample_width = 0.009;  ///< Of a series in the legend.

[[nodiscard]] double lines_in(std::string_view text);
[[nodiscard]] double width_of(std::string_view text);

struct LegendRow {
  struct Item {
    const Series* series = nullptr;
    std::string name;

    [[nodiscard]] double width() const { return sample_width + width_of(name) + 2 * letter_width; }
  };

  std::vector<Item> items;
  double width = 0;
  double lines = 1;
};

struct Layout {
  struct Panel {
    std::string title;
    std::vector<std::string> y_names;
    std::string y_label;
    std::vector<LegendRow> legend;
    double legend_lines = 0;
    double height = 0;  ///< That the frame needs.
    double header = 0;  ///< The room above the frame.
  };

  /// The figures must outlive it.
  Layout(std::span<const Figure> figures, const std::string& heading, double width);

  /// The height of all that lies outside the frames.
  [[nodiscard]] double lettering() const;
  /// The height in which each panel has its own `height`, and all lettering fits.
  [[nodiscard]] double natural_height() const;

  std::string title;
  double top;
  double left = 0;
  double frame_width = 0;
  double bottom = 0;
  std::vector<Panel> panels;
  std::vector<std::string> x_names;
  std::string x_label;
  bool turns_names = false;

 private:
  void add_footer(const Scale& x);
};

}  // namespace bewley::print
