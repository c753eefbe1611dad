// The voltages of a study's chosen cases, each beside its wavelet detail.
#pragma once

#include "reports/pages/page.hpp"
#include "reports/study/waveform_choice.hpp"

namespace bewley {

/// The cases are simulated again with their own noise, so the study need not keep its waveforms.
void add_waveform_figures(Page& page, const Study& study, const WaveformChoice& choice);

}  // namespace bewley
