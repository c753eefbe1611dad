// Location from one end, by the first two travelling waves in the wavelet details of the aerial
// modes. With ta and tb their arrival times and tau = tb - ta,
//
//   x = v tau / 2         if the second wave came back from the fault,
//   x = L - v tau / 2     if it came from the far bus, through the fault.
#pragma once

#include <optional>

#include "locators/result/estimate.hpp"
#include "locators/observation/observation.hpp"
#include "locators/signal/wavelet.hpp"
#include "records/input/fields.hpp"

namespace bewley {

struct WaveletMethod {
  Wavelet wavelet;
  std::optional<int> level;         ///< Otherwise the finest at which the first wave is clear.
  std::optional<Measurand> signal;  ///< Otherwise the voltages, or the currents if only they serve.

  [[nodiscard]] static WaveletMethod read(const Field& settings, std::optional<Measurand> signal);
  [[nodiscard]] Estimate operator()(Observation& observation) const;
};

}  // namespace bewley
