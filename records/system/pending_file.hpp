// Output that either appears whole or leaves the earlier file as it was.
#pragma once

#include <cstdio>
#include <filesystem>
#include <string_view>

namespace bewley {

/// Creates a temporary file beside the destination at once, so that an output which cannot be
/// written is refused before any work is done. Without commit(), the temporary file is removed.
class PendingFile {
 public:
  explicit PendingFile(std::filesystem::path destination);
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;
  ~PendingFile();

  [[nodiscard]] const std::filesystem::path& destination() const { return destination_; }
  /// For a library that writes by name.
  [[nodiscard]] const std::filesystem::path& temporary() const { return temporary_; }

  void write(std::string_view bytes);
  /// Ends the writing and reports a full disk. Call it on every file of a set before the first
  /// commit(), so that the set is replaced together or not at all.
  void close();
  void commit();

  /// Deletes every temporary file of this process. Safe to call in a signal handler.
  static void discard_all() noexcept;

 private:
  [[noreturn]] void fail(int error) const;

  std::filesystem::path destination_;
  std::filesystem::path target_;  ///< The destination with symbolic links followed.
  std::filesystem::path temporary_;
  std::FILE* stream_ = nullptr;
  bool committed_ = false;
};

void write_whole_file(const std::filesystem::path& path, std::string_view bytes);

/// Also makes the parent folders. Refuses a folder that cannot be made.
void make_folder(const std::filesystem::path& folder);

}  // namespace bewley
