#include "reports/figures/figure.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace bewley {

void Series::add_segment(double from_x, double from_y, double to_x, double to_y) {
  add(from_x, from_y);
  add(to_x, to_y);
  add(to_x, std::nan(""));
}

void Series::add_rectangle(double left, double bottom, double right, double top) {
  add(left, bottom);
  add(right, bottom);
  add(right, top);
  add_segment(left, top, left, bottom);
}

std::string_view palette_colour(std::size_t place) {
  constexpr std::array colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00",
                               "#56b4e9", "#7a6a00", "#000000", "#332288", "#882255",
                               "#44aa99", "#999933", "#aa4499", "#117733", "#888888"};
  return colours.at(place % colours.size());
}

DisplayUnit DisplayUnit::suiting(const std::string& unit, double largest) {
  if (unit.empty() || !(largest > 0) || std::isinf(largest)) return {unit};
  constexpr std::array<std::string_view, 8> prefixes{"p", "n", "µ", "m", "", "k", "M", "G"};
  // A unit is used up to 2000, so that an overshoot above 1 MV is still drawn in kV.
  const double thousands =
      std::clamp(std::floor(std::log10(largest / 2) / 3), -4.0, unit == "s" ? 0.0 : 3.0);
  return {std::string(prefixes.at(static_cast<std::size_t>(thousands + 4))) + unit,
          std::pow(1e3, thousands)};
}

std::string DisplayUnit::label(const std::string& quantity) const {
  return name.empty() ? quantity : quantity + " (" + name + ')';
}

}  // namespace bewley
