#pragma once

#include "tools/command/arguments/commands.hpp"

namespace bewley {

/// Parses the arguments after the program's name, runs the command and reports what it throws.
[[nodiscard]] Exit run_command_line(std::vector<std::string> arguments, const Console& console);

}  // namespace bewley
