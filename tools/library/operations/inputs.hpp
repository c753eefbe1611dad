// Turns the options that several operations share into documents and records.
#pragma once

#include <string>
#include <vector>

#include "records/channels/roles.hpp"
#include "records/files/record_files.hpp"
#include "records/input/document.hpp"
#include "tools/library/bewley/bewley.hpp"

namespace bewley {

/// An option's value, with a place that makes a refusal quote it as the command's flag.
[[nodiscard]] Entry flag_entry(const std::string& name, const std::string& value);

/// Reads changes such as "fault.distance=46 km".
[[nodiscard]] std::vector<Entry> parse_changes(const std::vector<std::string>& changes);
[[nodiscard]] Entry changed(Entry scenario, const std::vector<std::string>& changes);
/// For a file other than a scenario, where a key is the whole path from the top.
[[nodiscard]] Entry changed_by_path(Entry document, const std::vector<std::string>& changes);

/// Takes the channels of this measurand as secondary values, behind this transformer.
void give_ratio(Record& record, Measurand measurand, const Transformer& transformer);
/// A ratio among the options says that the record's voltages or currents are secondary values.
[[nodiscard]] Record read_record(const std::string& address, const api::ReadOptions& options);
/// Like read_record(), but refuses a record that holds only phasors.
[[nodiscard]] Record read_waveforms(const std::string& address, const api::ReadOptions& options);

}  // namespace bewley
