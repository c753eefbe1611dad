// Figures and tables for a paper, from the folder of a finished study.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "tools/library/operations/print_settings.hpp"

namespace bewley {

/// Whether the path is a folder, or a study's results.csv.
[[nodiscard]] bool names_results(const std::filesystem::path& path);

void plot_results(const std::filesystem::path& results, const std::filesystem::path& output,
                  const PrintSettings& settings);

/// Returns the table in the format of the output's extension, or for a terminal if there is no
/// output.
std::string tabulate_results(const std::filesystem::path& results,
                             const std::optional<std::filesystem::path>& output,
                             const PrintSettings& settings);

}  // namespace bewley
