// The line's data among the settings of an SEL relay, as a line file to start from.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "records/record.hpp"

namespace bewley::sel {

/// The text of a line file. The settings are in a compressed event report, or in the .HDR file
/// beside a COMTRADE record. Nothing unless they have the length, Z1 and the transformers' ratios.
[[nodiscard]] std::optional<std::string> line_file_of(const std::filesystem::path& path,
                                                      const Origin& origin,
                                                      const std::string& encoding);

}  // namespace bewley::sel
