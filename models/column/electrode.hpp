// A conductor that is symmetric about the vertical axis. Points are radius + j height, in m.
#pragma once

#include <complex>
#include <vector>

#include "records/input/fields.hpp"

namespace bewley {

/// A strip of a surface, which is a straight line in the cross-section.
struct Strip {
  std::complex<double> from;
  std::complex<double> to;
  std::size_t owner = 0;  ///< The conductor that it belongs to.

  [[nodiscard]] std::complex<double> middle() const { return (from + to) / 2.0; }
};

struct Electrode {
  /// A `sleeve` is a cylinder without its end faces. A `ring` of zero radius is a sphere.
  enum class Shape { cylinder, sleeve, ring };

  Shape shape = Shape::cylinder;
  double radius = 0;  ///< For a ring, the radius to the centre of its tube.
  double bottom = 0;
  double top = 0;
  std::size_t owner = 0;
  Place place;

  [[nodiscard]] static Electrode read(const Field& field, std::size_t owner);
  /// A point on the surface counts as inside.
  [[nodiscard]] bool contains(std::complex<double> point) const;
  /// `count` sets the strips per edge. They are narrower near corners, where charge concentrates.
  [[nodiscard]] std::vector<Strip> strips(int count) const;
};

}  // namespace bewley
