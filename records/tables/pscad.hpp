// PSCAD's output files. CASE_01.out, CASE_02.out and so on each hold the time and ten channels,
// without a header. CASE.inf has the channels' names and units.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "records/input/csv_table.hpp"

namespace bewley {

struct PscadOutput {
  std::vector<std::filesystem::path> files;  ///< In order, from the first.
  std::vector<CsvHeading> channels;
};

/// Nothing unless `path` is named like such a file and has its .inf beside it.
[[nodiscard]] std::optional<PscadOutput> find_pscad_output(const std::filesystem::path& path,
                                                           const std::string& encoding);

}  // namespace bewley
