// The likelihood that a fault at each distance, or one on the next line, produced a train of
// echoes.
#pragma once

#include "locators/waves/echo_scores.hpp"
#include "locators/waves/echo_train.hpp"
#include "locators/waves/wave_speed.hpp"

namespace bewley {

/// What the first wave shows.
struct EchoPriors {
  /// The probability that the local bus has less impedance than the line, so that it inverts a
  /// voltage wave.
  double low_impedance = 0.5;
  bool is_one_phase = false;   ///< Such a fault lets a large part of each wave pass.
  bool is_reflected = false;   ///< The local bus is seen to reflect.
  bool is_capacitive = false;  ///< It is mainly a capacitance, which delays each echo.
};

[[nodiscard]] EchoScores score_echoes(const EchoTrain& train, const LineData& line,
                                      const WaveSpeed& speed, const EchoPriors& priors);

}  // namespace bewley
