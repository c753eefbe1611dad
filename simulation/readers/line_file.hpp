// Line files, which hold the line data that a locator is given.
#pragma once

#include "records/input/document.hpp"
#include "records/line_data.hpp"

namespace bewley {

/// Reads a line's own keys, or the line of a scenario that this recorder is on, as seen from there.
[[nodiscard]] LineData read_line_file(const Entry& document, std::string_view recorder = "");

}  // namespace bewley
