// The waves that follow the first, each with its delay, its polarity and how far it stands out.
#pragma once

#include <optional>
#include <vector>

#include "locators/waves/wave_analysis.hpp"

namespace bewley {

/// Times are in seconds after the first wave.
struct EchoTrain {
  struct Wave {
    double lag = 0;
    double size = 0;             ///< Over the first wave's, with its sign.
    double signal_to_noise = 0;  ///< Over the RMS of what surrounds it.
    bool is_from_behind = false;
    bool is_trailing = false;  ///< It may be only the swing back from the wave before.
  };

  std::vector<Wave> waves;
  double span = 0;   ///< How long was searched.
  double width = 0;  ///< Of a wave.
  /// How long the bus rings after the first wave. It turns each echo back as slowly, so an echo's
  /// lobe may be late by as much.
  double settling = 0;
  std::optional<double> ground_lag;
  bool knows_directions = false;
};

/// Correlates the slope of one measurand with that of its own first wave, up to `longest`.
/// It smooths `blunting` times as much as the first wave needed.
///
/// A wave from the line changes voltage and current in the same ratio as the first did, and one
/// from behind in the opposite ratio. So with `other` it tells the two apart, whatever the sensors'
/// gains.
[[nodiscard]] EchoTrain find_echoes(WaveAnalysis& waves, Measurand measurand,
                                    std::optional<Measurand> other, double longest,
                                    double extra_smoothing);

}  // namespace bewley
