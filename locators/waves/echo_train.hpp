// The waves that follow the first one, each with its delay, polarity and signal-to-noise ratio.
#pragma once

#include <optional>
#include <vector>

#include "locators/waves/wave_analysis.hpp"

namespace bewley {

/// Times are in seconds after the first wave.
struct EchoTrain {
  struct Wave {
    double lag = 0;
    double size = 0;             ///< Relative to the first wave, with its sign.
    double signal_to_noise = 0;  ///< The size over the RMS of the nearby background.
    bool is_from_behind = false;
    bool is_trailing = false;  ///< This wave may be only the previous one's overshoot.
  };

  std::vector<Wave> waves;
  double span = 0;   ///< The length of time that was searched.
  double width = 0;  ///< The width of one wave.
  /// How long the bus rings after the first wave. The bus may delay each echo by this time.
  double settling = 0;
  std::optional<double> ground_lag;
  bool knows_directions = false;
};

/// Correlates the slope of one measurand with the slope of its first wave, up to the lag `longest`.
/// The smoothing is `extra_smoothing` times that of the first wave.
///
/// A wave from the line changes voltage and current in the same ratio as the first wave did, and a
/// wave from behind in the opposite ratio. So `other` gives each wave's direction, whatever the
/// sensors' gains.
[[nodiscard]] EchoTrain find_echoes(WaveAnalysis& waves, Measurand measurand,
                                    std::optional<Measurand> other, double longest,
                                    double extra_smoothing);

}  // namespace bewley
