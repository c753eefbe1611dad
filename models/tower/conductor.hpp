// A round conductor, solid or tubular, and its skin effect. With the outer radius as the unit of
// length, the electric field E inside obeys
//
//   E'' + E' / r = q E,   q = j w mu / (pi R (1 - hollow^2)),   E' = 0 at the inner face
//
// and the internal impedance is R (1 - hollow^2) q E / (2 E') at the surface.
//
// S. A. Schelkunoff, "The electromagnetic theory of coaxial transmission lines and cylindrical
// shields", Bell System Technical Journal 13(4), 1934.
#pragma once

#include <complex>

#include "records/input/fields.hpp"

namespace bewley {

struct Conductor {
  double radius = 0;        ///< m
  double resistance = 0;    ///< ohm/m, for direct current.
  double hollow = 0;        ///< The inner radius over the outer. A steel core counts as hollow.
  double permeability = 1;  ///< Relative.

  /// Reads a code name or a map of values. Values given with a `gmr` hold at `angular_frequency`.
  [[nodiscard]] static Conductor read(const Field& field, double angular_frequency);
  /// The solid conductor with this internal impedance. The angle must be below 45 degrees.
  [[nodiscard]] static Conductor matching(std::complex<double> impedance, double angular_frequency);

  /// ohm/m
  [[nodiscard]] std::complex<double> internal_impedance(double angular_frequency) const;
};

}  // namespace bewley
