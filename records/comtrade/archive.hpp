// Zip archives, in which recorders pack a configuration with its data.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

namespace bewley::comtrade {

class Archive {
 public:
  /// `encoding` applies to names that are not UTF-8. If empty, it is detected from their bytes.
  Archive(const std::filesystem::path& path, const std::string& encoding);

  /// In UTF-8, with "/" between folders.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] std::string read(const std::string& name) const;

 private:
  void check_directory(int status) const;
  [[noreturn]] void refuse(const std::string& cause) const;

  std::string path_;
  std::unique_ptr<void, int (*)(void*)> handle_;
  std::vector<std::string> names_;
  std::vector<std::uint64_t> offsets_;  ///< The offset of each name in the archive's directory.
};

}  // namespace bewley::comtrade
