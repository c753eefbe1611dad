// Phasors as CSV, as `faults` writes them and as one copies them from a relay's event report:
//
//   recorder,channel,frequency_hz,before_rms,before_deg,during_rms,during_deg
//   local,va,50,86602.5,0,31250.8,-12.4
//
// Values are primary volts and amperes. The columns `recorder` and `frequency_hz` may be left out.
#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "records/record.hpp"
#include "records/system/pending_file.hpp"

namespace bewley {

/// Whether the file starts as such a table.
[[nodiscard]] bool holds_phasors(const std::filesystem::path& path);
[[nodiscard]] std::vector<Record> read_phasor_records(const std::filesystem::path& path);
void write_phasor_records(PendingFile& file, std::span<const Record> records);

}  // namespace bewley
