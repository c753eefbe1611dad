#include "tools/command/study/ranks.hpp"

#include <fmt/format.h>

#include "records/base/error.hpp"
#include "records/input/units.hpp"
#include "records/system/process.hpp"

namespace bewley {
namespace {

std::size_t launched_ranks() {
  // The variables of Open MPI, of MPICH and its derivatives, and of Slurm's own launcher.
  for (const char* const name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    if (const auto count =
            try_whole_number(environment_variable(name).value_or(""), 1, 1'000'000'000))
      return static_cast<std::size_t>(*count);
  }
  return 1;
}

[[noreturn]] void refuse(std::size_t ranks, std::string_view cause) {
  throw InputError(
      fmt::format("bewley study: it was started as one of {0} ranks, but {1}; without MPI, give "
                  "each its --shard I/{0}",
                  ranks, cause));
}

}  // namespace

std::unique_ptr<Team> join_ranks() {
  const std::size_t ranks = launched_ranks();
  if (ranks == 1) return nullptr;
  void* join = nullptr;
  try {
    join = load_function("libbewley_mpi.so", "bewley_join_team");
  } catch (const InputError& error) {
    refuse(ranks, fmt::format("it was built without MPI, or cannot load it ({})", error.cause()));
  }
  std::unique_ptr<Team> team(reinterpret_cast<Team* (*)()>(join)());
  if (team->size() != ranks)
    refuse(ranks, "the launcher is not that of the MPI that it was built with");
  return team;
}

}  // namespace bewley
