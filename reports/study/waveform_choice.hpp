// The cases whose waveforms a study's page draws, as `report.waveforms` chooses them.
#pragma once

#include <string>

#include "locators/signal/wavelet.hpp"
#include "reports/study/case_filter.hpp"
#include "studies/definition/study.hpp"

namespace bewley {

struct WaveformChoice {
  Cases cases;
  double from = -0.1e-3;  ///< s after a case's first event.
  double to = 1e-3;
  std::string wavelet_name = "db4";
  Wavelet wavelet;

  [[nodiscard]] static WaveformChoice read(const Field& field, const Study& study,
                                           std::size_t bins);
};

}  // namespace bewley
