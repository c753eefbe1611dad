// The flags of the commands that score, draw and tabulate results.
#pragma once

#include "tools/command/arguments/options.hpp"

namespace bewley {

void add_flags(CLI::App& app, ScoreCommand& command);
void add_flags(CLI::App& app, PlotCommand& command);
void add_flags(CLI::App& app, TableCommand& command);

}  // namespace bewley
