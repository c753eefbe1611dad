// The flags and the help text of each command.
#pragma once

#include <CLI/CLI.hpp>

#include "tools/command/arguments/commands.hpp"

namespace bewley {

/// When `program` parses its arguments, it runs the chosen command, which sets `status`.
void add_commands(CLI::App& program, const Console& console, Exit& status);

}  // namespace bewley
