// The table results.csv. A new study only writes it. Its rows are read again when a finished study
// is opened, or when a journal of format 1 or 2 is resumed.
#pragma once

#include <filesystem>
#include <functional>
#include <set>
#include <string>

#include "studies/results/case_result.hpp"

namespace bewley {

inline constexpr int result_digits = 12;

void append_number(std::string& row, double value);

/// The columns `own` come last. They are the names of the rows' `own_figures`.
[[nodiscard]] std::string results_header(const Study& study, const std::set<std::string>& own = {});
/// It is empty for a case that `splits.only` excludes.
[[nodiscard]] std::string results_text(const Study& study, const CaseResult& result,
                                       const std::set<std::string>& own = {});

/// The rows in such a text. Returns nothing unless they are all the rows of case `number`.
[[nodiscard]] std::optional<std::vector<ResultRow>> read_case_rows(const Study& study,
                                                                   std::size_t number,
                                                                   const std::string& text,
                                                                   std::size_t own_columns = 0);
/// Passes the cases to `take` in order, with only their numbers and rows. Refuses a file that does
/// not have the study's rows in their order.
void read_results(const std::filesystem::path& file, const Study& study,
                  const std::function<void(const CaseResult&)>& take);

}  // namespace bewley
