// The speed of the aerial modes, and how well it is known.
#pragma once

#include "records/line_data.hpp"

namespace bewley {

struct WaveSpeed {
  double value = 0;
  double relative_uncertainty =
      0;  ///< A 95 % bound, as a share. It takes in the doubt about the line's length.

  /// m, 95 %: what is left of that doubt at `distance` when the whole travel time is known, since
  /// the sag need not be even along the line.
  [[nodiscard]] double sag_uncertainty(double distance, double length) const {
    return relative_uncertainty * distance * (1 - distance / length) / 2;
  }

  /// A stated speed is taken as measured. Otherwise, on an overhead line, it is halfway from
  /// 1/sqrt(LC) to the speed of light: at a wave's frequencies the current leaves the inside of the
  /// conductors and the deep earth, so the inductance is less than at power frequency. Of several
  /// sections, it is the mean.
  [[nodiscard]] static WaveSpeed of(const LineData& line);
};

}  // namespace bewley
