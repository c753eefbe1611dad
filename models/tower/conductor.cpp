#include "models/tower/conductor.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <vector>

#include "models/tower/physics.hpp"
#include "records/base/constants.hpp"
#include "records/base/root.hpp"

namespace bewley {
namespace {

struct Stranded {
  std::string_view name;
  double diameter;    ///< mm
  double core;        ///< mm
  double resistance;  ///< ohm per 1000 ft, for direct current at 20 C.
};

// Aluminium conductors with a steel core (ACSR), by their code names.
constexpr std::array<Stranded, 8> catalogue{{{"partridge", 16.31, 6.00, 0.0637},
                                             {"linnet", 18.29, 6.74, 0.0506},
                                             {"hawk", 21.79, 8.02, 0.0357},
                                             {"dove", 23.55, 8.67, 0.0305},
                                             {"grosbeak", 25.16, 9.27, 0.0267},
                                             {"drake", 28.14, 10.36, 0.0214},
                                             {"rail", 29.59, 7.40, 0.0180},
                                             {"cardinal", 30.38, 10.13, 0.0179}}};

Conductor read_named(const Field& field) {
  std::vector<std::string_view> names;
  names.reserve(catalogue.size());
  for (const Stranded& each : catalogue) names.push_back(each.name);
  const Stranded& found = catalogue.at(field.word(names));
  return {found.diameter / 2e3, found.resistance / 304.8, found.core / found.diameter};
}

constexpr int series_terms = 40;

// E' / (q E) at `radius` in a solid conductor, by the series of the Bessel functions.
Complex slope_near_axis(Complex q, double radius) {
  Complex term = 1;
  Complex field = 0;
  Complex slope = 0;
  for (int k = 1; k < series_terms / 2; ++k) {
    field += term;
    slope += term * (radius / (2 * k));
    term *= q * (radius * radius / (4 * k * k));
  }
  return slope / field;
}

// Advances E' / (q E) outwards by `step`, with the Taylor series of E = 1 + q u.
Complex advance_slope(Complex q, double radius, double step, Complex slope) {
  const double share = step / radius;
  const Complex spread = q * step * step;
  // The last three terms of E, over q.
  std::array<Complex, 3> terms{0, slope * step, (step * step - share * slope * step) / 2.0};
  Complex rise = terms[1] + terms[2];
  Complex gradient = terms[1] + 2.0 * terms[2];
  for (int k = 1; k < series_terms; ++k) {
    const Complex before = k == 1 ? step * step : spread * terms[0];
    const Complex next = (spread * terms[1] + share * (before - (k + 1.0) * (k + 1.0) * terms[2])) /
                         ((k + 1.0) * (k + 2.0));
    terms = {terms[1], terms[2], next};
    rise += next;
    gradient += (k + 2.0) * next;
    if (std::norm(next) + std::norm(terms[1]) < 1e-30 * std::norm(rise)) break;
  }
  return gradient / step / (1.0 + q * rise);
}

// The internal impedance divided by the DC resistance.
Complex skin_factor(Complex q, double hollow) {
  const double max_step = 2 / std::sqrt(std::abs(q));  // A series converges fast over this.
  constexpr double depth_in_steps = 10;                // The field is a millionth at this depth.
  double radius = std::max(hollow, 1 - depth_in_steps * max_step);
  Complex slope = 0;
  if (radius <= 0) {
    radius = std::min(1.0, max_step);
    slope = slope_near_axis(q, radius);
  }
  while (radius < 1) {
    const double step = std::min({1 - radius, max_step, radius / 3});
    slope = advance_slope(q, radius, step, slope);
    radius = step == 1 - radius ? 1 : radius + step;
  }
  return (1 - hollow * hollow) / (2.0 * slope);
}

// The |q| at which a solid conductor's impedance has this angle. The angle rises with |q|, and is
// at most |q| / 8. If the root is outside the search range, the nearer end is returned.
double skin_parameter_for(double angle) {
  const auto excess = [angle](double q) { return std::arg(skin_factor({0, q}, 0)) - angle; };
  const double low = 8 * angle;
  constexpr double high = 1e5;
  const double at_low = excess(low);
  if (!(at_low < 0)) return low;
  const double at_high = excess(high);
  if (at_high <= 0) return high;
  constexpr double rounding = 4 * std::numeric_limits<double>::epsilon();
  return root_between(excess, low, high, at_low, at_high, {.relative = rounding});
}

}  // namespace

Complex Conductor::internal_impedance(double angular_frequency) const {
  if (permeability == 0) return resistance;
  const double q = 2 * angular_frequency * permeability * inductance_per_neper /
                   (resistance * (1 - hollow * hollow));
  return resistance * skin_factor({0, q}, hollow);
}

Conductor Conductor::matching(Complex impedance, double angular_frequency) {
  if (impedance.imag() <= 0) return {0, impedance.real(), 0, 0};
  const double q = skin_parameter_for(std::arg(impedance));
  const double dc_resistance = std::abs(impedance) / std::abs(skin_factor({0, q}, 0));
  return {0, dc_resistance, 0, q * dc_resistance / (2 * angular_frequency * inductance_per_neper)};
}

Conductor Conductor::read(const Field& field, double angular_frequency) {
  if (field.entry().kind != Entry::Kind::map) return read_named(field);
  field.allow({"diameter", "resistance", "gmr", "core_diameter", "permeability"});
  const double diameter = field["diameter"].real(Dimension::length, Sign::positive);
  Conductor conductor{diameter / 2, field["resistance"].per_length(Dimension::resistance)};
  if (const auto gmr = field.find("gmr")) {
    for (const std::string_view key : {"core_diameter", "permeability"}) field.exclude("gmr", key);
    const double reactance =
        angular_frequency * inductance_per_neper *
        std::log(conductor.radius / gmr->real(Dimension::length, Sign::positive));
    if (reactance < 0) gmr->refuse("it cannot exceed half the diameter");
    constexpr double max_x_over_r = 0.99;
    if (reactance > max_x_over_r * conductor.resistance)
      gmr->refuse("that gives more reactance inside the conductor than it has resistance");
    conductor = matching({conductor.resistance, reactance}, angular_frequency);
    conductor.radius = diameter / 2;
  }
  if (const auto core = field.find("core_diameter")) {
    conductor.hollow = core->real(Dimension::length, Sign::not_negative) / diameter;
    if (conductor.hollow > 0.999) core->refuse("it must be less than the diameter");
    constexpr double nearly_solid = 1e-4;
    if (conductor.hollow < nearly_solid) conductor.hollow = 0;
  }
  if (const auto given = field.find_real("permeability", Dimension::none, Sign::positive))
    conductor.permeability = *given;
  return conductor;
}

}  // namespace bewley
