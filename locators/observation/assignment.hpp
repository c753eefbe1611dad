// Gives each record to an end of the protected line: by its recorder's name in a scenario, by its
// station's name in a line file, or else by its place in the list.
#pragma once

#include <string>
#include <vector>

#include "locators/observation/end.hpp"

namespace bewley {

/// Whether the record is that of a scenario's recorder. A file that is written for one recorder has
/// its name as the station, or at the end of its own name.
[[nodiscard]] bool has_name(const Record& record, const std::string& name);
/// Whether the record's station and device are among those that the line's data give for this end.
[[nodiscard]] bool is_from(const Origin& origin, const RecorderData& end);

struct Assignment {
  bool knows_direction = false;  ///< A name shows which end the first record is from.
  std::vector<std::string> findings;
};

/// Makes the first record's end the local one, and a recorded end the remote one. Then sets
/// RecorderData::record for each recorded end, unless the local end has it already. If the first
/// record also holds the currents of the parallel circuit, it is added to `records` again for that
/// circuit.
Assignment assign_records(LineData& line, std::vector<EndRecords>& records);

}  // namespace bewley
