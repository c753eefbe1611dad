// The operations of the line's breaker, from the currents and from its status channels.
#pragma once

#include <string>
#include <vector>

#include "locators/timeline/timeline.hpp"

namespace bewley {

struct BreakerOperation {
  double time = 0;  ///< s, in the record's own time.
  bool is_opening = false;
  std::string poles;    ///< "ABC", or fewer. Empty if only a status channel shows the operation.
  std::string channel;  ///< The status channel that shows it, if one does.
  std::array<std::optional<double>, 3> pole_times;
};

/// Whether the name is that of a breaker's position, such as "52A", "CB open" or "3PO".
[[nodiscard]] bool is_breaker_status(std::string_view name);

/// In the order of time. Poles that act within two cycles of each other make one operation.
///
/// The currents give the exact time. A record may hold the statuses of other breakers, so a status
/// counts by itself only where the record shows no current flowing on through the operation.
[[nodiscard]] std::vector<BreakerOperation> breaker_operations(const Timeline& timeline,
                                                               const Record& record);

}  // namespace bewley
