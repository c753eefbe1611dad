// Figures for a paper, from records and scans.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <ostream>
#include <variant>
#include <vector>

#include "records/line_data.hpp"
#include "records/record.hpp"
#include "tools/library/operations/print_settings.hpp"

namespace bewley {

/// A line file or a scenario, or data that are read already and run from the first record.
using GivenLine = std::variant<Entry, LineData>;

/// Draws the waveforms, the wavelet details or the lattice diagram. Only the last needs the `line`.
/// Returns false if that has no fault to draw, and then gives the reason in `notes`.
[[nodiscard]] bool plot_records(std::vector<Record> records,
                                const std::function<std::optional<GivenLine>()>& line,
                                const std::filesystem::path& output, const PrintSettings& settings,
                                std::ostream& notes);

}  // namespace bewley
