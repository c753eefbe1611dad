#pragma once

#include <string_view>

namespace bewley {

[[nodiscard]] std::string_view program_version();

}  // namespace bewley
