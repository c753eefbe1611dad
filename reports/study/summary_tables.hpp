// The table statistics.csv, and that of the trained models.
#pragma once

#include "reports/tables/result_table.hpp"
#include "studies/analysis/study_results.hpp"

namespace bewley {

/// For each locator: over all cases, and then by each swept key alone. It needs `error_percent`.
[[nodiscard]] ResultTable statistics_table(const Study& study, const StudyResults& results,
                                           std::size_t bins);

[[nodiscard]] ResultTable training_table(std::span<const TrainedModel> models);

}  // namespace bewley
