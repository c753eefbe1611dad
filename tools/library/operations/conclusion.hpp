// What `study` and `merge` do once results.csv is there.
#pragma once

#include "reports/study/report.hpp"
#include "tools/library/operations/studying.hpp"

namespace bewley {

/// Prints the tables, and writes what is derived from the results: statistics, indices and models.
/// If an earlier run had finished the study, `results` are read from its table. Returns whether no
/// case failed.
[[nodiscard]] bool conclude(const Study& study, const Report& report, StudyResults& results,
                            const std::filesystem::path& folder, const StudyRun& study_run,
                            const StudyListener& listener);

}  // namespace bewley
