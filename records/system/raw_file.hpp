// A file that is read and written by position. It has no buffer, so a killed process loses no data.
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string_view>

namespace bewley {

/// Failures are InputErrors that name the file.
class RawFile {
 public:
  enum class Mode {
    read,
    change,
    create,   ///< It must not exist.
    provide,  ///< Creates it unless it exists.
    scratch,  ///< An unnamed file in the folder `path`, which is deleted when it is closed.
  };

  RawFile(std::filesystem::path path, Mode mode);
  RawFile(const RawFile&) = delete;
  RawFile& operator=(const RawFile&) = delete;
  ~RawFile();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] std::uint64_t size() const;
  /// False if the file ends too soon.
  [[nodiscard]] bool read(std::uint64_t offset, std::span<std::byte> bytes) const;
  void write(std::uint64_t offset, std::span<const std::byte> bytes) const;
  /// Waits until the file, or a folder's names, are on the disk.
  void sync() const;
  /// Frees the disk space before `end`, if the file system can. Those bytes then read as zero.
  void release(std::uint64_t end) const;
  /// Locks until closing. False if another process has the lock. True if locks are not supported.
  [[nodiscard]] bool try_lock(bool is_shared) const;

 private:
  [[noreturn]] void fail(std::string_view verb) const;

  std::filesystem::path path_;
  int descriptor_ = -1;
};

/// Throws an InputError with the system's reason unless `path` is a file that can be read.
void require_readable(const std::filesystem::path& path);

}  // namespace bewley
