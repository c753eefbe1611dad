// What a folder of records holds, as far as it is needed to pair the records.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "records/record.hpp"

namespace bewley {

struct RecordHeader {
  std::string address;  ///< As read_record() takes it.
  std::string name;
  Origin origin;
  double duration = 0;  ///< s
  double rate = 0;      ///< Hz, on average.
  int measurands = 0;   ///< How many of voltages and currents it has in three phases.
  std::string refusal;  ///< Why the record cannot be read; empty if it can.
};

/// The files in a folder and below it, in the order of their names. Hidden files, YAML files and
/// the folder `skipped` are left out. So are the files that belong to a COMTRADE configuration.
[[nodiscard]] std::vector<std::filesystem::path> record_files(
    const std::filesystem::path& folder, const std::filesystem::path& skipped = {});

/// A text that changes whenever the file or its data file changes.
[[nodiscard]] std::string signature_of(const std::filesystem::path& file);

/// One for each record in the file, or one with the refusal.
[[nodiscard]] std::vector<RecordHeader> read_headers(const std::filesystem::path& file);
[[nodiscard]] RecordHeader read_header(const std::string& address);

/// read_record(), for several threads at once.
[[nodiscard]] Record read_shared_record(const std::string& address);

}  // namespace bewley
