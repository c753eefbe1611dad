// Figures for a paper, from records and scans.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <ostream>
#include <vector>

#include "records/record.hpp"
#include "tools/library/operations/print_settings.hpp"

namespace bewley {

/// Draws the waveforms, the wavelet details or the lattice diagram. Only the last needs the `line`.
/// Returns false if that has no fault to draw, and then gives the reason in `notes`.
[[nodiscard]] bool plot_records(std::vector<Record> records,
                                const std::function<std::optional<Entry>()>& line,
                                const std::filesystem::path& output, const PrintSettings& settings,
                                std::ostream& notes);

}  // namespace bewley
