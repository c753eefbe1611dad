// Writes records as CSV: a header row, `time` first, then a column per channel.
#pragma once

#include "records/spool.hpp"
#include "records/system/pending_file.hpp"

namespace bewley {

/// Writes records that share their times. With several, columns are headed "local.va".
void write_csv_records(PendingFile& file, const RecordPieces& pieces);

}  // namespace bewley
