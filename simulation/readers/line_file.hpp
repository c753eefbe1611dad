// Line files, which hold the line data that a locator is given.
#pragma once

#include "records/input/document.hpp"
#include "records/line_data.hpp"

namespace bewley {

/// Reads a line's own keys, or the line of a scenario that this recorder is on, as seen from there.
/// If a scenario has both recorders, it must have `remote` at the line's other end.
[[nodiscard]] LineData read_line_file(const Entry& document, std::string_view recorder = "",
                                      std::string_view remote = "");

}  // namespace bewley
