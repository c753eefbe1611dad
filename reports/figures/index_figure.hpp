// A study's sensitivity indices for a reader: as a figure, and with words in place of keys.
#pragma once

#include "reports/figures/figure.hpp"
#include "reports/tables/result_table.hpp"
#include "studies/definition/study.hpp"

namespace bewley {

/// Draws one table of the indices, which must have rows. Each factor gets a row of the figure.
[[nodiscard]] Figure index_figure(const Study& study, const ResultTable& table);

/// The title of a table of indices, for this method and this combination of the listed keys.
[[nodiscard]] std::string title_in_words(const Study& study, const ResultTable& table,
                                         const std::string& method, std::size_t combination);
void name_factors_in_words(const Study& study, ResultTable& table);

}  // namespace bewley
