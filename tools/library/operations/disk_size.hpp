// How much of a disk a study will take.
#pragma once

#include <string>

#include "studies/definition/study.hpp"

namespace bewley {

/// "up to about 394 MB of disk"
[[nodiscard]] std::string describe_size(const Study& study, std::size_t cases);
[[nodiscard]] double bytes_needed(const Study& study, std::size_t cases);
[[nodiscard]] std::string format_bytes(double bytes);

}  // namespace bewley
