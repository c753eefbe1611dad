// What one process stores of a study while it runs: NAME.journal, and NAME.waveforms beside it.
//
// The second is already the HDF5 file that a whole study ends with, so an unbroken run writes its
// waveforms once. But a kill leaves that file's index in pieces, and so the journal says where each
// chunk lies and what its checksum is. A resumed run, the first rank and a merge all do the same:
// they start a part of their own, and adopt the cases of the others.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "records/dataset/writer.hpp"
#include "studies/store/journal.hpp"

namespace bewley {

inline constexpr std::string_view journal_extension = ".journal";

[[nodiscard]] std::filesystem::path waveforms_of_part(std::filesystem::path journal);
void remove_part(const std::filesystem::path& journal);
/// Sets the cases that a part says it holds.
void mark_cases(const std::filesystem::path& journal, const Study& study, std::vector<bool>& done);

class StudyPart {
 public:
  /// The study must be surveyed, and outlive it.
  StudyPart(std::filesystem::path journal, const Study& study);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] std::vector<bool> cases() const;
  void add(CaseResult& done);
  /// Takes the cases of another part that it lacks, if their waveforms are whole. One that is
  /// `consumed` shrinks as that goes on, and is then removed.
  void adopt(const std::filesystem::path& journal, bool is_consumed);
  /// Once it has every case: hands them on in order, and completes its waveform file.
  void finish(const std::function<void(const CaseResult&)>& take);

 private:
  const Study* study_;
  std::filesystem::path path_;
  Journal journal_;
  std::optional<DatasetWriter> dataset_;
  std::vector<std::uint64_t> offsets_;  ///< In the journal, by case; 0 if it lacks that one.
};

}  // namespace bewley
