// The keys of a line file that make the line a small network, and those that describe its ends.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "models/assembly/context.hpp"
#include "records/line_data.hpp"

namespace bewley {

/// The keys of a path, which are those of the whole line file and of each branch.
[[nodiscard]] std::span<const std::string_view> path_keys();

/// Reads the constants and path_keys(). A path without a `name` gets `name`.
[[nodiscard]] LineData read_path(const Field& path, const std::string& name,
                                 const Context& context);

/// Reads `station` and the other keys of one end. `prefix` is "local_" or "remote_".
[[nodiscard]] RecorderData read_end(const Field& path, const std::string& prefix);

/// Reads the map `tolerances`, which holds for the line with all its sections and branches.
void set_tolerances(LineData& line, const Field& tolerances);

/// Reads the parallel circuit, if the file declares one. The line must have its recorders.
void read_parallel_circuit(const Field& root, const Context& context, LineData& line);

}  // namespace bewley
