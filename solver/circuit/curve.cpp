#include "solver/circuit/curve.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace bewley {

double Curve::Segment::current(double drive) const {
  const double scaled = drive / reference;
  return offset + coefficient * (exponent == 1 ? scaled : std::pow(scaled, exponent));
}

double Curve::Segment::slope(double drive) const {
  const double factor = exponent == 1 ? 1 : exponent * std::pow(drive / reference, exponent - 1);
  return factor * coefficient / reference;
}

Curve Curve::through(std::span<const Point> points) {
  Curve curve;
  Point last;
  for (const Point& point : points) {
    const double slope = (point.current - last.current) / (point.drive - last.drive);
    curve.segments.push_back({last.drive, last.current - slope * last.drive, slope});
    last = point;
  }
  return curve;
}

Curve Curve::of_power_laws(std::vector<Segment> laws) {
  constexpr double least_current = 1e-9;  // A. Smaller currents are taken as linear.
  Segment& first = laws[0];
  double least = first.reference * std::pow(least_current / first.coefficient, 1 / first.exponent);
  if (laws.size() > 1) least = std::min(least, laws[1].from / 2);
  first.from = std::max(first.from, least);
  const Segment linear{0, 0, first.current(first.from) / first.from};
  laws.insert(laws.begin(), linear);
  return {std::move(laws)};
}

std::size_t Curve::segment_at(double drive) const {
  std::size_t k = 0;
  while (k + 1 < segments.size() && std::abs(drive) > segments[k + 1].from) ++k;
  return k;
}

double Curve::current(double drive) const {
  return std::copysign(segments[segment_at(drive)].current(std::abs(drive)), drive);
}

}  // namespace bewley
