// A line file, with the ends to which records can be assigned.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "records/input/document.hpp"
#include "records/line_data.hpp"
#include "studies/events/record_header.hpp"

namespace bewley {

struct KnownLine {
  struct End {
    RecorderData recorder;
    bool is_parallel = false;
  };

  std::string name;
  std::filesystem::path file;
  Entry document;
  LineData data;
  /// The local end, the remote one, those of the branches, and the parallel circuit's local end.
  std::vector<End> ends;
  std::vector<std::filesystem::path> tables;  ///< The files that it names, with absolute paths.
  std::string version;  ///< It changes with the file, and with the tables that the file names.

  [[nodiscard]] static KnownLine read(const std::filesystem::path& file, std::string name);
  /// Whether any end has a station, a device or a recorder's name.
  [[nodiscard]] bool names_ends() const;
  /// The ends that the record may be from. If the line names no ends, that is any of them, unless
  /// the record is called "local" or "remote".
  [[nodiscard]] std::vector<std::size_t> ends_of(const RecordHeader& record) const;
};

struct KnownLines {
  std::vector<KnownLine> lines;
  std::vector<RecordHeader> refused;  ///< The files that are no line files, with the reasons.

  /// One line file, or all in a folder and below it.
  [[nodiscard]] static KnownLines read(const std::filesystem::path& path);
  /// The lines that name the record's station. Without any, a line that names no stations counts if
  /// it is the only line, or the only one in the record's own folder.
  [[nodiscard]] std::vector<std::size_t> lines_of(const RecordHeader& record) const;
};

}  // namespace bewley
