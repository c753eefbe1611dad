// The figures that compare methods in a paper. Each shows the share of the faults that a method
// located, unless that is all of them, so that refusing the hard cases cannot look good.
#pragma once

#include <vector>

#include "reports/comparison/comparison.hpp"

namespace bewley {

/// A curve for each method against the comparison's one key.
[[nodiscard]] std::vector<Figure> curve_figures(const Comparison& comparison,
                                                const StudyResults& results, Statistic statistic);
/// The share of all faults whose result is at most each value. Refusals keep a curve below 100 %.
[[nodiscard]] std::vector<Figure> distribution_figures(const Comparison& comparison,
                                                       const StudyResults& results);
/// The quartiles as a box, with whiskers to the 5th and 95th percentiles and a dot at the largest.
/// The comparison has one key or none.
[[nodiscard]] std::vector<Figure> box_figures(const Comparison& comparison,
                                              const StudyResults& results);
/// A map for each method over the comparison's two keys, all with one scale of grey.
[[nodiscard]] std::vector<Figure> heat_figures(const Comparison& comparison,
                                               const StudyResults& results, Statistic statistic);

/// Makes the scale of the compared values logarithmic or linear. By default, it is logarithmic if
/// they span decades. Values too small for that scale are drawn at its end.
void choose_scale(Figure& figure, Scale Figure::*scale, std::optional<bool> is_logarithmic);

}  // namespace bewley
