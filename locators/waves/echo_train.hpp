// The waves that follow the first one, each with its delay, polarity and signal-to-noise ratio.
//
// A substation rings after each wave, and the bus gives an echo several lobes. Only the first lobe
// has the echo's true delay and polarity. If ringing hides the echoes, it is predicted from the
// earlier samples and subtracted (J. Makhoul, "Linear prediction: a tutorial review", Proc. IEEE
// 63(4), 1975).
#pragma once

#include <array>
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
  };

  std::vector<Wave> waves;
  double span = 0;    ///< The length of time that was searched.
  double width = 0;   ///< The width of one wave.
  double shadow = 0;  ///< For so long after a wave, a weaker one is not found.
  /// The RMS of the background, relative to the first wave: soon after that wave, and later on.
  double early_background = 0;
  double background = 0;
  bool rings = false;  ///< The echoes were found only after the ringing was subtracted.
  std::vector<std::array<double, 2>> hidden;  ///< The stretches in which clipping hides a wave.
  std::optional<double> ground_lag;
  bool knows_directions = false;

  /// Echoes that repeat faster than this hide each other.
  [[nodiscard]] double merging_lag() const { return 15 * width; }
  /// Whether a wave with this lag could have been seen.
  [[nodiscard]] bool shows(double lag) const;
};

/// Finds the echoes in the slope of one measurand, up to two round trips after its first wave.
///
/// A wave from the line changes voltage and current in the same ratio as the first wave did, and a
/// wave from behind in the opposite ratio. So `other` gives each wave's direction, whatever the
/// sensors' gains.
[[nodiscard]] EchoTrain find_echoes(WaveAnalysis& waves, Measurand measurand,
                                    std::optional<Measurand> other, double round_trip);

}  // namespace bewley
