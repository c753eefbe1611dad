// Location by fitting a simulation to the record. The fault's place, time, resistance and kind are
// adjusted until the simulated waveforms match the recorded ones. So are the network behind each
// end, the line's data and the sensors, as far as their priors allow. docs/fit.md describes it.
#pragma once

#include <optional>

#include "locators/observation/observation.hpp"

namespace bewley {

struct FitMethod {
  std::optional<Measurand> signal;  ///< By default voltages and currents, as far as they are there.
  bool uses_network = true;         ///< If false, a scenario serves only as a line file.

  [[nodiscard]] Estimate operator()(Observation& observation) const;
};

}  // namespace bewley
