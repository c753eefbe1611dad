#include "records/system/pending_file.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <system_error>
#include <utility>

#include "records/base/error.hpp"

namespace bewley {
namespace {

namespace fs = std::filesystem;

// The temporary names, kept where a signal handler can reach them. If there is no free slot for a
// file, a signal only leaves that file behind.
std::array<std::atomic<const char*>, 32> open_temporaries{};

void exchange_slot(const char* old_name, const char* new_name) {
  for (auto& slot : open_temporaries) {
    const char* expected = old_name;
    if (slot.compare_exchange_strong(expected, new_name)) return;
  }
}

}  // namespace

PendingFile::PendingFile(fs::path destination) : destination_(std::move(destination)) {
  std::error_code error;
  target_ = fs::weakly_canonical(destination_, error);
  if (error) fail(error.value());
  if (const fs::file_status status = fs::status(target_, error); fs::exists(status)) {
    if (fs::is_directory(status)) fail(EISDIR);
    if (!fs::is_regular_file(status)) {
      throw InputError(destination_.string() + ": cannot be written: it is not an ordinary file");
    }
    if (access(target_.c_str(), W_OK) != 0) fail(errno);  // A rename would ignore its protection.
  }
  static std::atomic<unsigned> serial{0};
  do {
    temporary_ = target_.parent_path() / fmt::format(".bewley-{}-{}.part", getpid(), serial++);
    stream_ = std::fopen(temporary_.c_str(), "wbx");
  } while (stream_ == nullptr && errno == EEXIST);
  if (stream_ == nullptr) fail(errno);
  exchange_slot(nullptr, temporary_.c_str());
}

PendingFile::~PendingFile() {
  if (stream_ != nullptr) std::fclose(stream_);
  if (!committed_) unlink(temporary_.c_str());
  exchange_slot(temporary_.c_str(), nullptr);
}

void PendingFile::write(std::string_view bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), stream_) != bytes.size()) fail(errno);
}

void PendingFile::close() {
  if (stream_ != nullptr && std::fclose(std::exchange(stream_, nullptr)) != 0) fail(errno);
}

void PendingFile::commit() {
  close();
  if (std::rename(temporary_.c_str(), target_.c_str()) != 0) fail(errno);
  committed_ = true;
}

void PendingFile::discard_all() noexcept {
  for (auto& slot : open_temporaries) {
    if (const char* const name = slot.load()) unlink(name);
  }
}

void PendingFile::fail(int error) const {
  throw InputError(fmt::format(
      "{}: cannot be written: {}", destination_.string(),
      error == ENOENT ? "its folder does not exist" : std::generic_category().message(error)));
}

void write_whole_file(const std::filesystem::path& path, std::string_view bytes) {
  PendingFile file(path);
  file.write(bytes);
  file.commit();
}

void make_folder(const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) throw InputError(folder.string() + ": cannot be made a folder: " + error.message());
}

}  // namespace bewley
