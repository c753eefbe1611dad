// A record's first travelling wave, found in the smoothed slope of its aerial modes.
//
// The arrival is where that slope first reaches half of its peak. The peak is a worse marker, since
// dispersion and bus ringing delay it, and the foot of the front is lost in noise.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "locators/signal/modes.hpp"

namespace bewley {

/// s. The slope is smoothed over at least this time.
inline constexpr double least_smoothing = 1e-6;
/// s. A flashover's leader and the ringing of a substation both lie within this time of the front.
inline constexpr double front_window = 25e-6;

/// Positions and widths are in samples.
struct Front {
  double smoothing = 0;  ///< The Gaussian's standard deviation.
  double arrival = 0;    ///< The position of an ideal step with the same half point.
  std::size_t peak = 0;
  double rise = 0;                ///< From the half point to the peak, less the smoothing's part.
  double tail = 0;                ///< The share of the slope that is left well after the peak.
  double slope = 0;               ///< At the peak, per sample.
  double noise = 0;               ///< RMS, of the slope.
  std::vector<double> direction;  ///< The change's unit vector in the aerial modes.
  bool is_step = false;           ///< The slope falls again after its peak, unlike a ramp's.
  double height = 0;
  bool is_lasting = false;  ///< The change persists, unlike a current pulse into a capacitance.
  double prior_disturbance = 0;  ///< The transient before the front, over the front's height.

  /// If false, the true first wave may have come before the record began.
  [[nodiscard]] bool is_quiet_before() const { return prior_disturbance < 0.15; }
  /// Half of a 95 % interval for the arrival.
  [[nodiscard]] double uncertainty() const;
};

/// The slope of a mode, smoothed by a Gaussian, at `count` samples from `first` on.
[[nodiscard]] std::vector<double> smoothed_slope(std::span<const double> mode, double smoothing,
                                                 std::ptrdiff_t first, std::size_t count);

/// The first wave that is at least `share` of the largest. Nothing if all are within the noise.
[[nodiscard]] std::optional<Front> find_front(const Modes& modes, double interval, double smoothing,
                                              double share = 0.08);

/// Like find_front(), with the least smoothing from 1 us up that lifts the wave above the noise.
[[nodiscard]] std::optional<Front> find_clear_front(const Modes& modes, double interval);

}  // namespace bewley
