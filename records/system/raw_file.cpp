#include "records/system/raw_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>

#include "records/base/error.hpp"

namespace bewley {

RawFile::RawFile(std::filesystem::path path, Mode mode) : path_(std::move(path)) {
  if (mode == Mode::scratch) {
    std::string name = path_ / ".bewley-XXXXXX";
    descriptor_ = mkstemp(name.data());
    if (descriptor_ >= 0) unlink(name.c_str());
  } else {
    constexpr std::array flags{O_RDONLY, O_RDWR, O_RDWR | O_CREAT | O_EXCL, O_RDWR | O_CREAT};
    constexpr mode_t for_all = 0666;
    descriptor_ =
        open(path_.c_str(), flags.at(static_cast<std::size_t>(mode)) | O_CLOEXEC, for_all);
  }
  if (descriptor_ < 0) fail(mode == Mode::read ? "read" : "written");
}

RawFile::~RawFile() { close(descriptor_); }

std::uint64_t RawFile::size() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) fail("read");
  return static_cast<std::uint64_t>(status.st_size);
}

bool RawFile::read(std::uint64_t offset, std::span<std::byte> bytes) const {
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t count =
        pread(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
    if (count == 0) return false;
    if (count < 0 && errno != EINTR) fail("read");
    if (count > 0) done += static_cast<std::size_t>(count);
  }
  return true;
}

void RawFile::write(std::uint64_t offset, std::span<const std::byte> bytes) const {
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t count =
        pwrite(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
    if (count < 0 && errno != EINTR) fail("written");
    if (count > 0) done += static_cast<std::size_t>(count);
  }
}

void RawFile::sync() const {
  if (fsync(descriptor_) != 0 && errno != EINVAL) fail("written");
}

void RawFile::release([[maybe_unused]] std::uint64_t end) const {
#ifdef FALLOC_FL_PUNCH_HOLE
  static_cast<void>(fallocate(descriptor_, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, 0,
                              static_cast<off_t>(end)));
#endif
}

bool RawFile::try_lock(bool is_shared) const {
  return flock(descriptor_, (is_shared ? LOCK_SH : LOCK_EX) | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

void RawFile::fail(std::string_view verb) const {
  throw InputError(fmt::format("{}: cannot be {}: {}", path_.string(), verb,
                               std::generic_category().message(errno)));
}

void require_readable(const std::filesystem::path& path) {
  std::error_code error;
  if (access(path.c_str(), R_OK) != 0) {
    error.assign(errno, std::generic_category());
  } else if (std::filesystem::is_directory(path, error)) {
    error = std::make_error_code(std::errc::is_a_directory);
  }
  if (error)
    throw InputError(fmt::format("{}: cannot be read: {}", path.string(), error.message()));
}

}  // namespace bewley
