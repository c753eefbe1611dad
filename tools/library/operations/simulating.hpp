// The parts of a simulation that the command and the library's interface share.
#pragma once

#include "records/files/record_files.hpp"
#include "simulation/scenario/scenario.hpp"

namespace bewley {

/// Puts the changes, the chosen case of a deck, and the files that the scenario names into it.
void prepare(Entry& document, std::span<const Entry> changes,
             const std::optional<std::string>& deck_case);
/// Reads the scenario for IDA if the document asks for it, and otherwise for the nodal engine.
[[nodiscard]] Scenario stepped_scenario(const Entry& document);
/// The options include the scenario itself, so that it can be run again from the file.
[[nodiscard]] WriteOptions write_options(const Entry& document, const Scenario& scenario,
                                         const comtrade::WriteOptions& comtrade = {});

/// Each record's warnings are the run's notes. The records are written to `output` too.
[[nodiscard]] std::vector<Record> simulate_in_memory(const Entry& document,
                                                     const std::optional<std::string>& output);

}  // namespace bewley
