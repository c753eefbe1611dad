// ATP's plot files in their three forms: Pisa, the older C-like one, and text.
#pragma once

#include <filesystem>
#include <string>

#include "records/record.hpp"

namespace bewley {

/// If `stem` is given, keeps only the channels with a node named `stem` plus a phase letter.
[[nodiscard]] Record read_pl4(const std::filesystem::path& path, const std::string& stem = "");

}  // namespace bewley
