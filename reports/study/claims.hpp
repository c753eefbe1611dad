// A paper's claims, tested on a study's results. Each claim is that one locator does better on one
// group of cases than on another group, or than the published table does on the same cases.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "reports/study/case_filter.hpp"
#include "reports/study/published.hpp"
#include "studies/analysis/study_results.hpp"

namespace bewley {

struct Claim {
  std::string text;
  std::string method;  ///< A locator's name. The study may lack it.
  CaseFilter cases;
  std::optional<CaseFilter> rivals;  ///< Nothing if the cases are compared with the paper.
};

[[nodiscard]] std::vector<Claim> read_claims(const Field& field, const Study& study,
                                             const Published* published);

/// The claims under their verdicts, each with the figures that decide it. It needs `error_percent`.
[[nodiscard]] std::string judge_claims(const std::vector<Claim>& claims, const Study& study,
                                       const Published* published, const StudyResults& results);

}  // namespace bewley
