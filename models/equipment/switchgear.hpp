// A switch opens at its stated time, whatever the current. A breaker's poles each wait from then
// until their own current passes zero. Both close at the stated time. A gap closes when its
// voltage reaches the flashover voltage, and opens at the first current zero after its arc time.
#pragma once

#include <vector>

#include "models/assembly/assembly.hpp"

namespace bewley {

struct Switchgear : BranchEnds {
  double resistance = 0;  ///< ohm, while closed.
  bool initially_closed = false;
  std::vector<Operation> operations;
  double flashover = 0;  ///< V, peak.
  double arc_time = 0;   ///< s
  /// `to` is then a line, and the poles lie between it and the bus `from`.
  bool is_on_line = false;

  [[nodiscard]] static Switchgear read_switch(const Field& field, const Context& context);
  [[nodiscard]] static Switchgear read_breaker(const Field& field, const Context& context);
  [[nodiscard]] static Switchgear read_gap(const Field& field, const Context& context);
  void expand(Assembly& assembly, PartIndex part) const;
};

}  // namespace bewley
