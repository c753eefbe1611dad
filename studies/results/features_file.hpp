// The table features.csv: a row for each case, with its labels and its features.
#pragma once

#include <string>
#include <vector>

#include "studies/results/case_result.hpp"

namespace bewley {

/// `is_given` tells for each of the study's features whether any case has it. Others get no column.
[[nodiscard]] std::string features_header(const Study& study, const std::vector<bool>& is_given);
[[nodiscard]] std::string features_text(const Study& study, const std::vector<bool>& is_given,
                                        const CaseResult& result);

}  // namespace bewley
