// The likelihood that a fault at each distance produced a train of echoes.
#pragma once

#include <vector>

#include "locators/waves/echo_train.hpp"
#include "locators/waves/wave_speed.hpp"

namespace bewley {

struct EchoCandidate {
  double distance = 0;
  double uncertainty = 0;
  double likelihood = 0;  ///< Relative to that of the waves being there by chance.
  int echoes = 0;         ///< The number of echoes that this distance explains.
};

/// Returns one candidate per place, the best first. `low_impedance_chance` is the probability that
/// the local bus has less impedance than the line, so that it inverts a voltage wave.
[[nodiscard]] std::vector<EchoCandidate> score_candidates(const EchoTrain& train,
                                                          const LineData& line,
                                                          double low_impedance_chance);

}  // namespace bewley
