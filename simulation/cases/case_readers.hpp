// Reads load flow cases as data. Nothing in a file is run.
#pragma once

#include "simulation/cases/power_case.hpp"

namespace bewley {

/// A PSS/E RAW file of revision 33, 34 or 35.
[[nodiscard]] PowerCase read_raw_case(const std::shared_ptr<const SourceText>& source);

[[nodiscard]] PowerCase read_matpower_case(const std::shared_ptr<const SourceText>& source);

/// Whether the name ends in .raw or .m.
[[nodiscard]] bool is_power_case(const std::filesystem::path& path);

/// By the ending of its name.
[[nodiscard]] PowerCase read_power_case(const std::filesystem::path& path);

}  // namespace bewley
