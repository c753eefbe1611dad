// Runs a study into its folder: alone, resumed, on MPI ranks, or in shards that are merged.
#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <vector>

#include "studies/store/folder.hpp"
#include "studies/store/team.hpp"
#include "studies/sweep/runner.hpp"

namespace bewley {

struct StudyCallbacks {
  /// Called before the first case, with this process's work and the number of cases already stored.
  std::function<void(const Workload&, std::size_t kept)> begin = [](const Workload&, std::size_t) {
  };
  std::function<void()> advance = [] {};
  /// Gets every case in order, once the study is complete.
  TakeCase take = [](const CaseResult&) {};
};

struct StudyRun {
  bool was_finished = false;  ///< The folder had the results already.
  std::size_t cases = 0;      ///< Of the study, or of the shard.
  std::size_t cases_run = 0;  ///< By this process.
  StudyOutcome outcome;
  std::vector<std::filesystem::path> written;
};

/// Runs `work`. If one member throws, all members throw, or the others would wait for ever.
void run_collectively(Team* team, const std::function<void()>& work);

/// The study must be surveyed. In a team, each member calls it; all throw if one does, and only the
/// first writes the results.
StudyRun run_study(const Study& study, const std::filesystem::path& folder,
                   const FolderOptions& options, const Resources& resources,
                   const StudyCallbacks& callbacks = {}, Team* team = nullptr);

/// The study that the parts in these folders belong to. Refuses a folder without parts, and parts
/// of different studies.
[[nodiscard]] Study study_of_parts(std::span<const std::filesystem::path> sources);

/// Refuses if cases are missing. Parts in `folder` are removed; the other parts are not changed.
StudyRun merge_parts(const Study& study, std::span<const std::filesystem::path> sources,
                     const std::filesystem::path& folder, bool overwrite, const TakeCase& take);

}  // namespace bewley
