// The headings of a table of samples: their names, their units, and which of them mean time.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "records/input/csv_table.hpp"

namespace bewley {

/// Splits the units from "va [kV]", "va (kV)", "va/kV", "va_kV" and "va in kV". Each heading is
/// judged beside the others: the "a" of "I_a" is a phase if there is also an "I_b".
[[nodiscard]] std::vector<CsvHeading> split_headings(const std::vector<std::string>& headings);

/// "kV", "[kV]" or "(kV)" in a row of units, without its brackets.
[[nodiscard]] std::string unit_in(std::string_view cell);

/// Whether a heading is a word for time in one of the usual languages, with or without a unit.
[[nodiscard]] bool names_time(const std::string& heading);

}  // namespace bewley
