// A study's report.html.
#pragma once

#include <span>
#include <string>

#include "reports/study/report.hpp"

namespace bewley {

/// `sensitivity` and `more` are tables that have been worked out already.
[[nodiscard]] std::string study_page(const std::string& name, const Study& study,
                                     const Report& report, const StudyResults& results,
                                     std::span<const ResultTable> sensitivity,
                                     std::span<const ResultTable> more);

}  // namespace bewley
