// Runs a study into its folder, and writes what is derived from its results.
#pragma once

#include <functional>
#include <ostream>

#include "studies/store/campaign.hpp"

namespace bewley {

struct StudyRequest {
  std::filesystem::path folder;
  std::vector<std::string> changes;
  Resources resources;
  FolderOptions options;
  Team* team = nullptr;  ///< The processes that share the study, if there are several.
  std::vector<OwnFunction> functions;
};

struct StudyListener {
  std::ostream& tables;
  std::ostream& notes;
  /// Receives the number of cases that this process has done, and the number that it has to do. The
  /// first call comes before any case. It may throw to stop the study.
  std::function<void(std::size_t done, std::size_t cases)> progress;
  /// Called when the cases are stored, and the team is no longer needed.
  std::function<void()> cases_are_stored = [] {};
};

/// Returns whether no case failed. In a team, only the first member reports.
[[nodiscard]] bool carry_out_study(Entry document, const StudyRequest& request,
                                   const StudyListener& listener);

/// The waveforms of a study, given as their file or as the study's folder.
[[nodiscard]] std::filesystem::path dataset_at(const std::filesystem::path& path);
/// The same as carry_out_study(), but the records come from a dataset.
[[nodiscard]] bool carry_out_scoring(const std::filesystem::path& dataset,
                                     const StudyRequest& request, const StudyListener& listener);

/// Joins the shards in `sources` into `folder`. Returns whether no case failed.
[[nodiscard]] bool merge_shards(std::span<const std::filesystem::path> sources,
                                const std::filesystem::path& folder, bool overwrite,
                                const StudyListener& listener);

}  // namespace bewley
