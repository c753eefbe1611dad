// A study's errors against its swept values.
#pragma once

#include <vector>

#include "reports/pages/page.hpp"
#include "studies/analysis/study_results.hpp"

namespace bewley {

/// The cases with the largest errors, the worst first.
[[nodiscard]] std::vector<std::size_t> worst_cases(const Study& study, const StudyResults& results,
                                                   std::size_t locator, std::size_t count);
/// All cases of a small study; of a large study, the worst and a few hundred at random.
[[nodiscard]] std::vector<std::size_t> drawn_cases(const Study& study, const StudyResults& results,
                                                   std::size_t locator);

/// One figure per key that varies.
[[nodiscard]] std::vector<Figure> error_figures(const Study& study, const StudyResults& results);
/// Maps of each locator's mean error, over pairs of the keys that affect it most.
[[nodiscard]] std::vector<HeatMap> error_maps(const Study& study, const StudyResults& results,
                                              std::size_t bins);

}  // namespace bewley
