// Times the first wave at both ends of the line, on a common clock.
#pragma once

#include <optional>
#include <string>

#include "locators/waves/wave_analysis.hpp"

namespace bewley {

struct TimedWave {
  enum class Obstacle { none, no_recorder, no_wave, clocks, other };

  Obstacle obstacle = Obstacle::none;
  std::string refusal;  ///< Why the wave gives no place; empty if it gives one.
  Measurand measurand = Measurand::current;
  std::optional<double> arrival;  ///< s, in the local record's time.
  double delay = 0;               ///< s: how much later the wave reaches the remote end.
  double distance = 0;            ///< m, on a uniform line at the mean speed.
  double uncertainty = 0;
  double speed = 0;                    ///< m/s, on the way to the further end.
  bool is_at_end = false;              ///< The delay may be the line's whole travel time.
  std::optional<bool> currents_agree;  ///< Both flow into the line, or both out of it.
  std::optional<bool> load_passes;     ///< Before the wave, the load leaves as it enters.
};

/// If `only` is given, no other measurand is timed.
[[nodiscard]] TimedWave time_wave(WaveAnalysis& near, WaveAnalysis& far, const LineData& line,
                                  std::optional<Measurand> only);

/// Whether the wave reaches both recorders at once, and they have one station's name or one load.
[[nodiscard]] bool are_from_one_end(WaveAnalysis& near, WaveAnalysis& far, const LineData& line);

}  // namespace bewley
