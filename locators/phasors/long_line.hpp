// The long-line equations (H. Saadat, Power System Analysis, 1999) for each mode at one frequency,
// on a uniform line or a line of sections. With g = sqrt(z y) and Zc = sqrt(z / y),
//
//   V(x) = V cosh(g x) - Zc I sinh(g x),      I(x) = I cosh(g x) - V sinh(g x) / Zc
//
// The asymmetry of an untransposed section is lumped at its middle. The error of doing so is about
// (length / wavelength)^2 of the asymmetry.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "records/line_data.hpp"
#include "records/three_phase.hpp"

namespace bewley {

struct LongLine {
  /// Per metre.
  struct Mode {
    Complex series;
    Complex shunt;
  };
  /// The phase matrix minus that of the same line when transposed.
  using Asymmetry = std::array<std::array<Mode, 3>, 3>;
  /// The constants are relative to the line's means, so an error in a mean affects every section.
  struct Section {
    double length = 0;
    Mode aerial;
    Mode ground;
    std::shared_ptr<const Asymmetry> asymmetry;
  };

  double length = 0;
  Mode aerial;  ///< The means over the line.
  Mode ground;  ///< Equal to `aerial` if the zero sequence is not known.
  bool has_ground = false;
  double series_uncertainty = 0;  ///< Relative 95 % bounds.
  double shunt_uncertainty = 0;
  Tolerances tolerances;
  std::vector<Section> sections;               ///< From the local end on; none if it is uniform.
  std::shared_ptr<const Asymmetry> asymmetry;  ///< For a uniform line, if it is known.

  /// Nothing without a series reactance. Missing shunt data are taken as an overhead line's.
  [[nodiscard]] static std::optional<LongLine> of(const LineData& data, double frequency);
  /// Adds this share of the aerial series impedance to the mutual impedance of two phases.
  void add_coupling(std::size_t first, std::size_t second, double share);
  /// The part between two distances.
  [[nodiscard]] LongLine part(double from, double to) const;
  /// The phasors at `distance`, from the local ones. The end sections extend beyond the line.
  [[nodiscard]] PointState propagate(const PointState& start, double distance) const;
  /// The same from the remote phasors. `distance` is still measured from the local end.
  [[nodiscard]] PointState propagate_back(const PointState& start, double distance) const;
  /// The impedance seen from `distance` towards one end, which is terminated by `load`.
  [[nodiscard]] Complex input_impedance(bool of_ground, bool toward_remote, Complex load,
                                        double distance) const;
  /// The aerial modes' series impedance per metre at `distance`.
  [[nodiscard]] Complex series_at(double distance) const;
  /// The distance at which the aerial series impedance equals that of `metres` of the mean line.
  [[nodiscard]] double equivalent_distance(double metres) const;
};

}  // namespace bewley
