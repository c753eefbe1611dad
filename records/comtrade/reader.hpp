// Finds a COMTRADE record's configuration and data: as two files, as one .cff, or in a zip archive.
#pragma once

#include <filesystem>
#include <string>

#include "records/record.hpp"

namespace bewley::comtrade {

struct ReadOptions {
  std::string member;    ///< Which of an archive's records: "event" or "north/event".
  std::string encoding;  ///< The iconv name of the text's encoding; detected if empty.
  bool partial = false;  ///< Reads the samples of a truncated file too.
};

/// Whether the name ends in .cfg, .dat, .cff, .zip or .zic, in any letter case.
[[nodiscard]] bool is_comtrade(const std::filesystem::path& path);

/// The members of an archive that are records. It is empty for any other file.
[[nodiscard]] std::vector<std::string> archived_records(const std::filesystem::path& path);

/// Values are primary, and in volts and amperes. Time runs from the first sample's stamp.
[[nodiscard]] Record read(const std::filesystem::path& path, const ReadOptions& options);

}  // namespace bewley::comtrade
