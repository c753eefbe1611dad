// The time offset between the records of the two ends, and its uncertainty.
#pragma once

#include <string>

#include "locators/terminal/terminal.hpp"
#include "records/line_data.hpp"

namespace bewley {

struct CommonClock {
  double offset = 0;  ///< s: how much later the far record's time 0 is.
  /// s, 95 %: what the clocks and the cables to the recorders add to a difference of arrivals.
  double uncertainty = 0;
  double stated_error = 0;  ///< s: the part of `uncertainty` that the quality codes state.
  std::string refusal;      ///< Why the two records have no common clock; empty if they have one.
};

[[nodiscard]] CommonClock common_clock(Terminal& near, Terminal& far, const LineData& line);

}  // namespace bewley
