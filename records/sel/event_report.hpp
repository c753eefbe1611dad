// SEL's compressed event reports (.CEV).
//
// Each line holds fields with commas between them, and ends in the sum of its bytes. Pairs of lines
// give names and their values. Then follow the names of the channels, one line for each sample, and
// the relay's settings as text. The samples are instantaneous values divided by the square root of
// 2, so that two samples a quarter of a cycle apart give the RMS phasor.
#pragma once

#include <filesystem>
#include <string>

#include "records/record.hpp"

namespace bewley::sel {

/// Whether the name ends in .cev, in any letter case.
[[nodiscard]] bool is_event_report(const std::filesystem::path& path);

/// The values are instantaneous, in volts and amperes. A report with fewer samples than it states
/// is read only if `partial` is set.
[[nodiscard]] Record read_event_report(const std::filesystem::path& path,
                                       const std::string& encoding, bool partial);

}  // namespace bewley::sel
