// The long-line equations of a line at one frequency, uniform or in sections.
//
// What an untransposed stretch has beyond its sequences is lumped at its middle. That leaves of it
// a share of about (length / wavelength)^2.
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
  /// Between any two phases, less the average over the transpositions.
  using Asymmetry = std::array<std::array<Mode, 3>, 3>;
  /// Its constants are shares of the line's, so that a doubt about those reaches every section.
  struct Section {
    double length = 0;
    Mode aerial;
    Mode ground;
    std::shared_ptr<const Asymmetry> asymmetry;
  };

  double length = 0;
  Mode aerial;  ///< The means over the line.
  Mode ground;  ///< As the aerial one, if it is not known.
  bool has_ground = false;
  double series_uncertainty = 0;  ///< 95 % bounds, as shares.
  double shunt_uncertainty = 0;
  std::vector<Section> sections;               ///< From the local end on; none if it is uniform.
  std::shared_ptr<const Asymmetry> asymmetry;  ///< Of a uniform line, if it is known.

  /// Nothing without a series reactance. Missing shunt data are taken as an overhead line's.
  [[nodiscard]] static std::optional<LongLine> of(const LineData& data, double frequency);
  /// From the local end to `distance`. Beyond its ends, the line goes on as it is there.
  [[nodiscard]] PointState propagate(const PointState& start, double distance) const;
  /// The same from the remote end. Distances are always from the local one.
  [[nodiscard]] PointState propagate_back(const PointState& start, double distance) const;
  /// What is seen from `distance` towards one end, which has `load` behind it.
  [[nodiscard]] Complex input_impedance(bool of_ground, bool toward_remote, Complex load,
                                        double distance) const;
  /// Of the aerial modes, per metre.
  [[nodiscard]] Complex series_at(double distance) const;
  /// Where the line has gathered as much aerial impedance as `metres` of its mean have.
  [[nodiscard]] double equivalent_distance(double metres) const;
};

}  // namespace bewley
