#pragma once

#include "simulation/engines/verification.hpp"

namespace bewley {

/// The table of differences, and advice on the step.
[[nodiscard]] std::string to_text(const Verification& verification);

}  // namespace bewley
