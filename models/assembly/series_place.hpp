// Where a piece of series equipment is: between two buses, or between a bus and a line's end.
//
//   bus o--[ first named ]--[ second named ]--o line
//
// In the second case the line still counts as ending at the bus.
#pragma once

#include <array>

#include "models/assembly/assembly.hpp"

namespace bewley {

struct SeriesPlace {
  static constexpr std::array<std::string_view, 6> keys{"type", "phases", "from",
                                                        "to",   "bus",    "line"};

  Reference from;
  Reference to;  ///< A bus, or the line.
  bool is_on_line = false;
  std::size_t phases = 3;

  [[nodiscard]] static SeriesPlace read(const Field& field, const Context& context);
  /// Returns the nodes on both sides. On a line, call this before any fault is connected to it.
  [[nodiscard]] std::array<Nodes, 2> connect(Assembly& assembly, PartIndex part) const;
};

}  // namespace bewley
