// The speed of the aerial modes, and how well it is known.
#pragma once

#include <span>

#include "records/line_data.hpp"

namespace bewley {

/// On an untransposed line, the speed of a wave depends on the aerial modes that it consists of.
struct ModeMix {
  double speed_ratio = 1;  ///< The wave's speed divided by the line's stated speed.
  double spread = 0;       ///< The relative uncertainty of that speed, because the modes differ.

  /// `direction` is that of the wave's Front. Without it, all modes count alike.
  [[nodiscard]] static ModeMix of(const LineData& section, std::span<const double> direction = {});
};

struct WaveSpeed {
  double value = 0;
  double relative_uncertainty = 0;  ///< A 95 % bound.
  double mode_spread = 0;           ///< The part of it that comes from ModeMix::spread.

  /// m, 95 %: the error that remains at `distance` when the total travel time is known, because the
  /// sag may be uneven along the line.
  [[nodiscard]] double sag_uncertainty(double distance, double length) const {
    return relative_uncertainty * distance * (1 - distance / length) / 2;
  }

  /// A stated speed is taken as measured. Otherwise an overhead line's speed is taken halfway
  /// between 1/sqrt(LC) and the speed of light, because skin effect in the conductors and the earth
  /// lowers the inductance at a wave's frequencies. A line of sections gets its mean speed.
  [[nodiscard]] static WaveSpeed of(const LineData& line, std::span<const double> direction = {});
};

}  // namespace bewley
