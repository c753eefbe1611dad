#include "models/protection/characteristic.hpp"

#include <algorithm>
#include <cmath>

#include "records/base/constants.hpp"

namespace bewley {
namespace {

bool zone_contains(const Zone& zone, Complex impedance, Characteristic characteristic) {
  const double rounding = 1e-9 * std::abs(zone.reach);  // A fault on the boundary is inside.
  if (characteristic == Characteristic::mho)
    return std::abs(impedance - zone.reach / 2.0) <= std::abs(zone.reach) / 2 + rounding;
  const double resistance =
      impedance.real() - impedance.imag() * zone.reach.real() / zone.reach.imag();
  return impedance.imag() <= zone.reach.imag() + rounding &&
         std::abs(resistance) <= zone.resistive_reach + rounding &&
         std::arg(impedance) >= min_angle && std::arg(impedance) <= max_angle;
}

}  // namespace

Complex residual_factor(const Grid::Line& line) {
  return (line.zero - line.positive) / (3.0 * line.positive);
}

std::optional<Complex> apparent_impedance(const FaultPhasors& measured, const FaultKind& kind,
                                          Complex residual) {
  const Complex current = kind.loop(measured.during.current) +
                          (kind.phases == 1 ? residual * 3.0 * measured.during.current.zero() : 0);
  constexpr double min_current = 1e-3;  // A. Less is only rounding error.
  if (std::abs(current) < min_current) return std::nullopt;
  const Complex impedance = kind.loop(measured.during.voltage) / current;
  constexpr double min_impedance = 1e-6;
  if (std::abs(impedance) > min_impedance) return impedance;
  return std::polar(min_impedance, std::arg(kind.loop(measured.before.voltage) / current));
}

// Both shapes are convex and touch the origin, so each ray from the origin crosses the border once.
std::vector<Complex> outline(const Zone& zone, Characteristic characteristic) {
  const bool is_mho = characteristic == Characteristic::mho;
  const double first = is_mho ? std::arg(zone.reach) - 90 * degree : min_angle;
  const double last = is_mho ? std::arg(zone.reach) + 90 * degree : max_angle;
  constexpr int directions = 260;
  std::vector<Complex> points{0};
  for (int k = 0; k <= directions; ++k) {
    const Complex unit =
        std::polar(1.0, std::lerp(first, last, static_cast<double>(k) / directions));
    const double to_blinder =
        zone.resistive_reach /
        std::abs(unit.real() - unit.imag() * zone.reach.real() / zone.reach.imag());
    points.push_back(unit * (is_mho ? (zone.reach * std::conj(unit)).real()
                             : unit.imag() > 0
                                 ? std::min(to_blinder, zone.reach.imag() / unit.imag())
                                 : to_blinder));
  }
  points.emplace_back(0);
  return points;
}

std::optional<std::size_t> tripping_zone(const Zones& zones, std::optional<Complex> impedance,
                                         Characteristic characteristic) {
  std::optional<std::size_t> fastest;
  for (std::size_t k = 0; k < zones.size() && impedance; ++k) {
    if (zone_contains(zones.at(k), *impedance, characteristic) &&
        (!fastest || zones.at(k).time < zones.at(*fastest).time))
      fastest = k;
  }
  return fastest;
}

}  // namespace bewley
