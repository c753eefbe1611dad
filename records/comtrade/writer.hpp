// Writes COMTRADE as relay test sets expect it: primary values with their ratios, every channel
// scaled to the full range, true time stamps beside the rates, and DOS line ends.
#pragma once

#include <optional>

#include "records/comtrade/config.hpp"
#include "records/spool.hpp"
#include "records/system/pending_file.hpp"

namespace bewley::comtrade {

struct WriteOptions {
  std::optional<int> revision;  ///< 1999, unless the file or the format needs 2013.
  DataFormat format = DataFormat::binary;

  [[nodiscard]] bool needs_2013() const {
    return format == DataFormat::binary32 || format == DataFormat::float32;
  }
  /// The revision of a .cfg and .dat pair.
  [[nodiscard]] int pair_revision() const { return revision.value_or(needs_2013() ? 2013 : 1999); }
};

/// Writes one record as a .cfg and a .dat file.
void write_pair(PendingFile& config, PendingFile& data, const RecordPieces& pieces,
                const WriteOptions& options);
/// Writes the configuration and the data as one .cff file.
void write_combined(PendingFile& file, const RecordPieces& pieces, WriteOptions options);

}  // namespace bewley::comtrade
