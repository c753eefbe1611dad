// The scenario that one of Bewley's own HDF5 files, or one case of a study, was made from.
#pragma once

#include <filesystem>
#include <optional>

#include "records/input/document.hpp"

namespace bewley {

/// Reads a scenario file, a deck, a study file or an HDF5 file. A study and its waveforms need the
/// case's `number`, which is then reset. For the other files, `number` is not changed.
[[nodiscard]] Entry scenario_in(const std::filesystem::path& path,
                                std::optional<std::string>& number);
/// The same, but the `text`, if there is one, takes the place of the file's.
[[nodiscard]] Entry scenario_in(const std::string& path, const std::optional<std::string>& text,
                                std::optional<std::string>& number);

/// The file that the flag `line` names, or else the scenario of a case in a study's waveforms.
[[nodiscard]] std::optional<Entry> line_document(const std::optional<std::string>& line,
                                                 const std::string& record,
                                                 std::optional<std::size_t> case_number);

}  // namespace bewley
