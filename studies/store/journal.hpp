// The cases that one process has finished, in the order in which it finished them.
//
// The file only grows. Each entry starts with its length and a checksum, so an entry that a kill or
// a full disk has cut short is detected, and ends the journal. The first entry is the heading.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include "records/system/raw_file.hpp"
#include "studies/results/case_result.hpp"

namespace bewley {

struct JournalHeading {
  std::string program;  ///< The program's version.
  std::string study;    ///< The resolved study.
};

class Journal {
 public:
  /// Opens a journal for reading. Refuses a journal of a later format.
  explicit Journal(const std::filesystem::path& path);
  /// Creates a journal.
  Journal(const std::filesystem::path& path, const JournalHeading& heading);

  /// Empty if not even the heading was written.
  [[nodiscard]] const std::optional<JournalHeading>& heading() const { return heading_; }
  /// Whether the waveform chunks that the journal refers to end in HDF5's checksum.
  [[nodiscard]] bool has_sealed_chunks() const { return format_ >= 2; }
  /// Appends the case, without the bytes of its chunks. Returns its offset, which is never 0.
  std::uint64_t add(const CaseResult& done);
  /// Only for a journal that this object has created.
  [[nodiscard]] CaseResult at(std::uint64_t offset) const;
  /// `study` is the journal's own. It tells how the rows of the earlier formats are laid out.
  void for_each(const Study& study, const std::function<void(CaseResult&)>& take) const;

 private:
  std::uint64_t append(std::string entry);
  /// Moves `offset` on to the next entry.
  [[nodiscard]] std::optional<std::string> read(std::uint64_t& offset) const;

  RawFile file_;
  std::uint64_t end_ = 0;
  std::uint64_t first_case_ = 0;
  std::optional<JournalHeading> heading_;
  std::uint64_t format_ = 0;
};

}  // namespace bewley
