// Curves against one time, to be zoomed on a page.
#pragma once

#include <string>
#include <utility>
#include <vector>

namespace bewley {

struct Traces {
  struct Curve {
    std::string name;
    std::vector<double> values;
  };

  std::string title;
  std::string group;  ///< Traces of one group zoom together.
  std::string label;
  std::vector<double> milliseconds;
  std::vector<Curve> curves;
  std::vector<std::pair<std::string, double>> marks;  ///< Named times.
};

}  // namespace bewley
