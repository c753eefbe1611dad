// Location from one end, by the first two travelling waves in the wavelet details of the aerial
// modes. After T. U. Septiyeni, master's thesis, Universitas Andalas, 2023 (docs/papers/thesis.md).
// The matched filter and the choice of the faulted half are this project's own. With arrival times
// ta and tb, and tau = tb - ta,
//
//   x = v tau / 2         if the second wave came back from the fault,
//   x = L - v tau / 2     if it came from the far bus, through the fault.
#pragma once

#include <optional>

#include "locators/observation/observation.hpp"
#include "locators/signal/wavelet.hpp"
#include "records/input/fields.hpp"

namespace bewley {

struct WaveletMethod {
  Wavelet wavelet;
  std::optional<int> level;         ///< Otherwise the finest at which the first wave is clear.
  std::optional<Measurand> signal;  ///< By default voltages, or currents if those show no wave.

  [[nodiscard]] static WaveletMethod read(const Field& settings, std::optional<Measurand> signal);
  [[nodiscard]] Estimate operator()(Observation& observation) const;
};

}  // namespace bewley
