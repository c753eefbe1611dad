#include "records/comtrade/archive.hpp"

#include <fmt/format.h>
#include <minizip/unzip.h>

#include <algorithm>

#include "records/base/error.hpp"
#include "records/base/limits.hpp"
#include "records/input/text.hpp"

namespace bewley::comtrade {

Archive::Archive(const std::filesystem::path& path, const std::string& encoding)
    : path_(path.string()), handle_(unzOpen64(path.c_str()), unzClose) {
  void* const zip = handle_.get();
  if (zip == nullptr) refuse("it is no zip archive, or it is truncated");
  for (int status = unzGoToFirstFile(zip); status == UNZ_OK; status = unzGoToNextFile(zip)) {
    unz_file_info64 entry{};
    check_directory(unzGetCurrentFileInfo64(zip, &entry, nullptr, 0, nullptr, 0, nullptr, 0));
    std::string name(entry.size_filename, '\0');
    check_directory(
        unzGetCurrentFileInfo64(zip, nullptr, name.data(), name.size(), nullptr, 0, nullptr, 0));
    name = decode_archived_name(name, encoding);
    std::ranges::replace(name, '\\', '/');
    names_.push_back(std::move(name));
    offsets_.push_back(unzGetOffset64(zip));
  }
}

std::string Archive::read(const std::string& name) const {
  void* const zip = handle_.get();
  const auto index = static_cast<std::size_t>(std::ranges::find(names_, name) - names_.begin());
  unz_file_info64 entry{};
  check_directory(unzSetOffset64(zip, offsets_.at(index)));
  check_directory(unzGetCurrentFileInfo64(zip, &entry, nullptr, 0, nullptr, 0, nullptr, 0));
  if ((entry.flag & 1U) != 0) refuse(name + " is locked with a password; unpack it first");
  if (entry.uncompressed_size > limits::record_bytes) {
    refuse(fmt::format("{} unpacks to over {} MB, the limit", name,
                       limits::record_bytes / limits::megabyte));
  }
  constexpr std::size_t max_compression_ratio = 1032;  // The highest ratio that deflate can reach.
  std::error_code ignored;
  if (entry.uncompressed_size / max_compression_ratio >
          std::filesystem::file_size(path_, ignored) ||
      unzOpenCurrentFile(zip) != UNZ_OK) {
    refuse(name + " is damaged, or packed by another method than deflate; unpack it first");
  }
  std::string bytes(entry.uncompressed_size, '\0');
  const int read = unzReadCurrentFile(zip, bytes.data(), static_cast<unsigned>(bytes.size()));
  if (unzCloseCurrentFile(zip) != UNZ_OK || read != std::ssize(bytes)) refuse(name + " is damaged");
  return bytes;
}

void Archive::check_directory(int status) const {
  if (status != UNZ_OK) refuse("its directory is damaged");
}

void Archive::refuse(const std::string& cause) const { throw InputError(path_ + ": " + cause); }

}  // namespace bewley::comtrade
