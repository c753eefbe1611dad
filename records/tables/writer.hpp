// Writes records as CSV: a header row, `time` first, then a column per channel.
#pragma once

#include "records/files/pending_file.hpp"
#include "records/files/spool.hpp"

namespace bewley {

/// Writes records that share their times. With several, columns are headed "local.va".
void write_csv_records(PendingFile& file, const RecordPieces& pieces);

}  // namespace bewley
