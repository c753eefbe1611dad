// The current of a nonlinear branch as an odd, rising function of its drive: its voltage, or its
// flux. It is made of segments, each a straight line or a power law:
//
//   i = offset + coefficient (drive / reference)^exponent
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace bewley {

struct Curve {
  struct Point {
    double drive = 0;
    double current = 0;
  };

  struct Segment {
    double from = 0;  ///< The drive at which the segment begins.
    double offset = 0;
    double coefficient = 0;
    double reference = 1;
    double exponent = 1;

    [[nodiscard]] double current(double drive) const;
    [[nodiscard]] double slope(double drive) const;
  };

  /// The first segment is a straight line through the origin, and the last has no end.
  std::vector<Segment> segments;

  /// Straight lines from the origin through points that rise in both values.
  [[nodiscard]] static Curve through(std::span<const Point> points);
  /// Power laws, with a straight line from the origin to where the first begins.
  [[nodiscard]] static Curve of_power_laws(std::vector<Segment> laws);

  [[nodiscard]] std::size_t segment_at(double drive) const;
  [[nodiscard]] double current(double drive) const;
  [[nodiscard]] double first_slope() const { return segments[0].coefficient; }
};

}  // namespace bewley
