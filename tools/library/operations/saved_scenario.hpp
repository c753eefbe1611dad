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
/// The same for a document that has been read.
[[nodiscard]] Entry scenario_in(Entry document, const std::string& name,
                                std::optional<std::string>& number);

}  // namespace bewley
