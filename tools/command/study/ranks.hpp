// Joins the other ranks, if an MPI launcher started this process.
#pragma once

#include <memory>

#include "studies/store/team.hpp"

namespace bewley {

/// Returns null if this is the only process. Refuses several ranks without MPI, because each would
/// run the whole study.
[[nodiscard]] std::unique_ptr<Team> join_ranks();

}  // namespace bewley
