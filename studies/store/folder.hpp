// A study's folder, and the rules by which nothing in it is lost.
//
//   results.csv  waveforms.h5  resolved.yaml   when the study is finished; results.csv comes last
//   parts/                                     until then
#pragma once

#include <chrono>
#include <filesystem>
#include <list>
#include <optional>
#include <string>
#include <vector>

#include "studies/store/part.hpp"
#include "studies/sweep/workload.hpp"

namespace bewley {

inline constexpr std::string_view resolved_name = "resolved.yaml";
inline constexpr std::string_view results_name = "results.csv";
inline constexpr std::string_view waveforms_name = "waveforms.h5";
inline constexpr std::string_view features_name = "features.csv";
inline constexpr std::string_view statistics_name = "statistics.csv";
inline constexpr std::string_view sensitivity_name = "sensitivity.csv";
inline constexpr std::string_view page_name = "report.html";
inline constexpr std::string_view model_ending = ".anfis.yaml";

using TakeCase = std::function<void(const CaseResult&)>;

struct FolderOptions {
  bool resume = false;
  bool overwrite = false;
  std::optional<Share> shard;
};

/// The journals of a study's folder.
[[nodiscard]] std::vector<std::filesystem::path> parts_in(const std::filesystem::path& folder);
/// An unused path for a new journal.
[[nodiscard]] std::filesystem::path free_part(const std::filesystem::path& folder,
                                              const std::string& owner);
/// "shard-2-of-3"
[[nodiscard]] std::string shard_name(Share shard);
/// Why a part does not belong to this resolved study; nothing if it does.
[[nodiscard]] std::optional<std::string> mismatch(const JournalHeading& heading,
                                                  const std::string& study);

class StudyFolder {
 public:
  /// Locks the folder. Refuses a folder that cannot be written or is in use, and a folder whose
  /// results or parts would be lost without the user's permission.
  StudyFolder(std::filesystem::path path, const Study& study, const FolderOptions& options);
  StudyFolder(const StudyFolder&) = delete;
  StudyFolder& operator=(const StudyFolder&) = delete;
  ~StudyFolder();

  /// Whether the folder already holds this study's results, so that nothing is to be run.
  [[nodiscard]] bool is_finished() const { return is_finished_; }
  /// The parts from which the run resumes.
  [[nodiscard]] const std::vector<std::filesystem::path>& earlier_parts() const { return earlier_; }
  /// Turns a part that has every case into the results, and returns the files. It also hands each
  /// case to `take`, in order.
  std::vector<std::filesystem::path> commit(StudyPart& part, const TakeCase& take);

 private:
  [[nodiscard]] std::optional<std::string> difference_of_results() const;
  [[nodiscard]] std::optional<std::string> first_existing_output() const;
  [[nodiscard]] bool had_features() const;
  void check_results();
  void mark_overwrite() const;
  void lock(const std::string& name, bool is_shared);
  void sort_parts(const FolderOptions& options);
  void remove_stale_files() const;
  [[noreturn]] void refuse(const std::string& cause) const;

  std::filesystem::path path_;
  const Study* study_;
  std::string resolved_;
  std::list<RawFile> locks_;
  std::vector<std::filesystem::path> earlier_;
  bool is_alone_ = false;  ///< No other process may use the folder's parts.
  bool is_finished_ = false;
  std::chrono::steady_clock::time_point opened_ = std::chrono::steady_clock::now();
};

}  // namespace bewley
