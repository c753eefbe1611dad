// Writes the Pisa form of ATP's plot file.
#pragma once

#include <optional>
#include <span>

#include "records/spool.hpp"
#include "records/system/pending_file.hpp"

namespace bewley {

struct Pl4Run {
  double step = 0;  ///< The solver's, which may be a fraction of the time between samples.
  double end = 0;
};

/// Channels that ATP did not name get a node's name, such as LOCALA
/// for "va" of the recorder "local".
void write_pl4(PendingFile& file, const RecordPieces& pieces, std::optional<Pl4Run> run);

}  // namespace bewley
