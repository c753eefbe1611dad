// Writes MATLAB's version 5 file, which Octave and SciPy read too.
//
// Each channel is a column of doubles, named as ATP's converters name it: vBUSA, iBUSA_LINEA. With
// several recorders, each name starts with its recorder's, as in local_t and local_va. The cell
// array `channels` has a row for each variable, with its name here, its true name and its unit.
#pragma once

#include <span>

#include "records/spool.hpp"
#include "records/system/pending_file.hpp"

namespace bewley {

void write_mat(const PendingFile& file, std::span<const RecordPieces> records);

}  // namespace bewley
