// Takes runs to their ends. A run takes strides if it can. Otherwise it uses the tape, in a batch
// with other runs whose tapes have the same shape.
#pragma once

#include <cstddef>
#include <exception>
#include <span>
#include <vector>

#include "solver/transient/run.hpp"

namespace bewley {

/// Steps until the run is finished or needs the tape.
void run_until_tape(Run& run);
/// Whether two runs that need the tape can share a batch.
[[nodiscard]] bool have_same_tape(Run& first, Run& second);

/// The same as run_together() for one run, except that an error is thrown.
void run_alone(Run& run);

/// Uses at most `lanes` lanes; a run's results are the same for any number. Returns, per run, the
/// InputError that stopped it, if one did. The other runs go on.
[[nodiscard]] std::vector<std::exception_ptr> run_together(std::span<Run* const> runs,
                                                           std::size_t lanes);

}  // namespace bewley
