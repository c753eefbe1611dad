// Reads a table of samples, as spreadsheets, scripts, oscilloscopes and other simulators write it.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "records/record.hpp"
#include "records/tables/options.hpp"

namespace bewley {

/// Whether the name ends in .csv, .tsv, .txt, .out or .adf, in any letter case.
[[nodiscard]] bool is_table(const std::filesystem::path& path);

/// One record, or one for each name that heads columns as in "local.va".
[[nodiscard]] std::vector<Record> read_table_records(const std::filesystem::path& path,
                                                     const std::string& encoding,
                                                     const TableOptions& options);

}  // namespace bewley
