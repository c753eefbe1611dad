// How well a fault at each distance explains a train of echoes.
#pragma once

#include <vector>

#include "locators/waves/echo_train.hpp"
#include "locators/waves/wave_speed.hpp"

namespace bewley {

struct EchoCandidate {
  double distance = 0;
  double uncertainty = 0;
  double likelihood = 0;  ///< Against the waves being there by chance.
  int echoes = 0;         ///< How many it explains.
};

/// One per place, the best first. `low_bus` is the chance that the local bus has less impedance
/// than the line, so that it inverts a voltage wave.
[[nodiscard]] std::vector<EchoCandidate> score_candidates(const EchoTrain& train,
                                                          const LineData& line,
                                                          double low_impedance_chance);

}  // namespace bewley
