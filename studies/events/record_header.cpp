#include "studies/events/record_header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <mutex>
#include <set>

#include "locators/terminal/channel_sets.hpp"
#include "records/base/error.hpp"
#include "records/base/strings.hpp"
#include "records/files/record_files.hpp"

namespace bewley {
namespace {

namespace fs = std::filesystem;

// The HDF5 library may be built without locks of its own.
std::unique_lock<std::mutex> lock_for(const fs::path& file) {
  static std::mutex hdf5;
  return is_hdf5(file) ? std::unique_lock(hdf5) : std::unique_lock<std::mutex>();
}

std::string without_ending(const fs::path& file) {
  return lower_case(fs::path(file).replace_extension().string());
}

std::string first_line(const InputError& error) {
  const std::string_view text = error.what();
  return std::string(text.substr(0, text.find('\n')));
}

}  // namespace

std::vector<fs::path> record_files(const fs::path& folder, const fs::path& skipped) {
  std::vector<fs::path> files;
  std::set<std::string> configurations;
  std::error_code error;
  fs::recursive_directory_iterator entry(folder, error);
  for (; !error && entry != fs::end(entry); entry.increment(error)) {
    const fs::path& path = entry->path();
    const std::string extension = extension_of(path);
    std::error_code ignored;
    if (path.filename().string().starts_with('.') || fs::equivalent(path, skipped, ignored)) {
      entry.disable_recursion_pending();
    } else if (entry->is_directory(ignored)) {
      // A folder that cannot be opened is listed, and is then refused like a file.
      std::error_code closed;
      const fs::directory_iterator trial(path, closed);
      if (closed) files.push_back(path);
      if (closed) entry.disable_recursion_pending();
    } else if (extension != ".yaml" && extension != ".yml") {
      files.push_back(path);
      if (extension == ".cfg") configurations.insert(without_ending(path));
    }
  }
  if (error)
    throw InputError(
        fmt::format("{}: it cannot be read as a folder: {}", folder.string(), error.message()));
  std::erase_if(files, [&configurations](const fs::path& path) {
    const std::string extension = extension_of(path);
    return (extension == ".dat" || extension == ".hdr" || extension == ".inf") &&
           configurations.contains(without_ending(path));
  });
  std::ranges::sort(files);
  return files;
}

std::string signature_of(const fs::path& file) {
  std::vector<fs::path> parts{file};
  if (extension_of(file) == ".cfg") {
    for (const char* const extension : {".dat", ".DAT", ".Dat"})
      parts.push_back(fs::path(file).replace_extension(extension));
  }
  std::string signature;
  for (const fs::path& part : parts) {
    std::error_code error;
    const std::uintmax_t size = fs::file_size(part, error);
    if (!error)
      signature +=
          fmt::format("{} {} ", size, fs::last_write_time(part, error).time_since_epoch().count());
  }
  return signature;
}

Record read_shared_record(const std::string& address) {
  const std::unique_lock lock = lock_for(split_address(address).first);
  return read_record(address);
}

RecordHeader read_header(const std::string& address) {
  const Record record = read_shared_record(address);
  RecordHeader header{address, record.name, record.origin};
  if (record.time.size() > 1) {
    header.duration = record.time.back() - record.time[0];
    header.rate = static_cast<double>(record.time.size() - 1) / header.duration;
  }
  const std::vector<ChannelSet> sets = find_channel_sets(record);
  for (const Measurand measurand : {Measurand::voltage, Measurand::current})
    header.measurands +=
        !record.phasors.empty() || std::ranges::count(sets, measurand, &ChannelSet::measurand) > 0
            ? 1
            : 0;
  return header;
}

std::vector<RecordHeader> read_headers(const fs::path& file) {
  std::vector<std::string> addresses;
  try {
    const std::unique_lock lock = lock_for(file);
    addresses = list_records(file);
  } catch (const InputError& error) {
    return {{.address = file.string(), .refusal = first_line(error)}};
  }
  std::vector<RecordHeader> headers;
  for (const std::string& address : addresses) {
    try {
      headers.push_back(read_header(address));
    } catch (const InputError& error) {
      headers.push_back({.address = address, .refusal = first_line(error)});
    }
  }
  return headers;
}

}  // namespace bewley
