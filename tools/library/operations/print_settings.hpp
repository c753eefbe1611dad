// The flags of `plot` and `table`, which are also the keywords of their Python functions.
#pragma once

#include <initializer_list>
#include <map>
#include <string>
#include <vector>

#include "records/input/fields.hpp"
#include "reports/figures/gnuplot.hpp"

namespace bewley {

/// Each flag's values, by its name without the dashes.
using PrintFlags = std::map<std::string, std::vector<std::string>>;

class PrintSettings {
 public:
  explicit PrintSettings(const PrintFlags& flags);

  [[nodiscard]] Field field() const { return {entry_, ""}; }
  /// Refuses a flag that is not one of these. `what` is the output, as in "a heat map".
  void allow(std::string_view what, std::vector<std::string_view> flags) const;
  /// The same for a figure, which also takes the flags of its size and its lettering.
  void allow_for_figure(std::string_view what, std::vector<std::string_view> flags) const;
  /// Draws the panels with the size and the lettering that the flags ask for.
  void draw(const std::filesystem::path& path, std::vector<Figure> panels) const;

 private:
  Entry entry_{Entry::Kind::map};
};

}  // namespace bewley
