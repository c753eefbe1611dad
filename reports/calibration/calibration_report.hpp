// A calibration as a table, and as a line file.
#pragma once

#include "locators/calibration/calibration.hpp"
#include "records/input/document.hpp"
#include "reports/tables/result_table.hpp"

namespace bewley {

/// Each quantity of the whole line, before and after, with its uncertainty.
[[nodiscard]] ResultTable calibration_table(const Calibration& calibration);

/// The line file with the measured values and their tolerances. `given` are the data that were
/// read from it.
[[nodiscard]] Entry calibrated_line_file(Entry document, const LineData& given,
                                         const Calibration& calibration);

}  // namespace bewley
