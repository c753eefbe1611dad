// What the status channels of a relay say about its trips, where their names make that plain.
#pragma once

#include "records/record.hpp"

namespace bewley {

/// The lowest distance zone that has picked up, and is still up, between these times. Its channel
/// has a name such as "zone1", "Z1G" or "M1P".
[[nodiscard]] std::optional<int> lowest_zone(const Record& record, double from, double to);

struct StatusChange {
  double time = 0;
  std::string channel;
};

/// The first time after `from` at which a channel such as "lockout" or "79LO" picks up.
[[nodiscard]] std::optional<StatusChange> find_lockout(const Record& record, double from);

}  // namespace bewley
