// What one process stores of a study while it runs: NAME.journal, and NAME.waveforms beside it.
//
// NAME.waveforms becomes the study's final HDF5 file, so an uninterrupted run writes its waveforms
// once. A kill damages that file's index, so the journal holds each chunk's offset and checksum. A
// resumed run, the first rank and a merge each start a new part, and adopt the cases of the others.
#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <vector>

#include "records/dataset/writer.hpp"
#include "studies/store/journal.hpp"

namespace bewley {

inline constexpr std::string_view journal_extension = ".journal";

[[nodiscard]] std::filesystem::path waveforms_of_part(std::filesystem::path journal);
void remove_part(const std::filesystem::path& journal);
/// Sets `done` for each case whose rows the part's journal holds.
void mark_cases(const std::filesystem::path& journal, const Study& study, std::vector<bool>& done);

class StudyPart {
 public:
  /// The study must be surveyed, and must outlive the part.
  StudyPart(std::filesystem::path journal, const Study& study);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] std::vector<bool> cases() const;
  /// The names of the rows' `own_figures`.
  [[nodiscard]] const std::set<std::string>& own_columns() const { return own_columns_; }
  /// For each of the study's features, whether any case has it.
  [[nodiscard]] const std::vector<bool>& given_features() const { return given_features_; }
  void add(CaseResult& done);
  /// Copies the missing cases from another part, if their waveforms are intact. With `is_consumed`,
  /// the other part shrinks during the copy, and is then removed.
  void adopt(const std::filesystem::path& journal, bool is_consumed);
  /// Passes all cases to `take` in order, and completes the waveform file. No case may be missing.
  void finish(const std::function<void(const CaseResult&)>& take);

 private:
  const Study* study_;
  std::filesystem::path path_;
  Journal journal_;
  std::optional<DatasetWriter> dataset_;
  std::vector<std::uint64_t> offsets_;  ///< In the journal, by case; 0 for a missing case.
  std::set<std::string> own_columns_;
  std::vector<bool> given_features_;
};

}  // namespace bewley
