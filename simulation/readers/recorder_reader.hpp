// Reads the key `recorders`.
#pragma once

#include "simulation/scenario/scenario.hpp"

namespace bewley {

/// The members of a map that are not switched off by `none`. Refuses a bad name and an empty map.
[[nodiscard]] std::vector<Field> named_members(const Field& map, std::string_view what);
/// Refuses a member that has the name of one in another section, such as "components".
void refuse_if_named(const Entry& document, std::string_view section, const Field& member);
/// The key `seed`, or 0.
[[nodiscard]] std::uint64_t read_seed(const Field& root);

/// Reads the recorders and the seed of their noise, for the scenario's network and
/// times. Without the key `recorders`, the recorders stay as they are.
void read_recording(const Entry& document, Scenario& scenario);
/// Tells each fault whether a recorder is at it. read_recording() does this too.
void mark_recorded_faults(Scenario& scenario);

}  // namespace bewley
