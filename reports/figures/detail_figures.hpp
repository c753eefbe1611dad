// The wavelet details of a record, drawn at the times of the waves that cause them.
#pragma once

#include <span>
#include <vector>

#include "locators/signal/wavelet.hpp"
#include "locators/terminal/terminal.hpp"
#include "reports/figures/record_figures.hpp"

namespace bewley {

/// In samples: how long after a step the output of this detail filter is centred.
[[nodiscard]] double delay_of(std::span<const double> filter);

/// A panel of the three phases, and one for each level of the aerial modes' details, which are not
/// decimated. Without a window, it shows the time around the first wave, or else the whole record.
[[nodiscard]] std::vector<Figure> detail_figures(const Record& record,
                                                 std::optional<Measurand> only,
                                                 const Wavelet& wavelet, int levels,
                                                 TimeWindow window);

}  // namespace bewley
