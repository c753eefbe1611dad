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

/// Returns one record, or one per recorder if the headings have the form "local.va".
[[nodiscard]] std::vector<Record> read_table_records(const std::filesystem::path& path,
                                                     const std::string& encoding,
                                                     const TableOptions& options);

}  // namespace bewley
