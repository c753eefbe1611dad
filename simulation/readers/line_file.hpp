// Line files, which hold the line data that a locator is given.
#pragma once

#include <span>
#include <string>

#include "records/input/document.hpp"
#include "records/line_data.hpp"

namespace bewley {

/// Reads a line's own keys, or the protected line of a scenario as seen from this recorder.
/// `others` are the names of the other records, which may be those of recorders too.
[[nodiscard]] LineData read_line_file(const Entry& document, std::string_view recorder = "",
                                      std::span<const std::string> others = {});

}  // namespace bewley
