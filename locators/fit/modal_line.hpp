// The line as three modes that do not couple. Each has the series impedance
//
//   z(s) = R + s L + d L (F(s) - its resistance and inductance at power frequency)
//
// so the line keeps its data at power frequency, and loses the share d of L at high frequencies.
// F has an inductance of 1 at power frequency, and a corner c:
//
//   aerial modes   F ~ sqrt(1 + s / c)         the skin effect of a round conductor
//   ground mode    F ~ s ln(1 + sqrt(c / s))   the earth return, by its complex depth
//
// A. Deri, G. Tevan, A. Semlyen and A. Castanheira, "The complex ground return plane", IEEE Trans.
// PAS-100(8), 1981.
#pragma once

#include <Eigen/Core>
#include <array>
#include <vector>

#include "locators/fit/laplace_grid.hpp"
#include "locators/fit/unknowns.hpp"
#include "records/line_data.hpp"

namespace bewley::fit {

inline constexpr std::size_t ground_mode = 2;

struct ModalLine {
  /// Per metre.
  struct Mode {
    double resistance = 0;
    double inductance = 0;
    double capacitance = 0;
  };
  struct Section {
    double length = 0;
    std::array<Mode, 3> modes;
    double speed_deviation = 0;  ///< Relative, of the aerial modes.
    bool is_overhead = true;
    bool has_measured_speed = false;  ///< The aerial modes' L and C then give the front's speed.
  };

  double length = 0;
  double omega = 0;  ///< rad/s, at power frequency.
  std::vector<Section> sections;
  Eigen::Matrix3d basis;  ///< Orthonormal. Each column holds one mode's three phases.
  bool is_transposed = true;

  /// The line must have a positive-sequence inductance. Other data that it lacks are given the
  /// values of a usual overhead line. If it is transposed, its first mode is along `direction`.
  ModalLine(const LineData& data, double frequency, const Eigen::Vector3d& direction);

  /// s: how long a wave takes over this distance from the local end.
  [[nodiscard]] double travel_time(double distance, std::size_t mode = 0) const;
  /// One mode's values for the whole line, not per metre.
  [[nodiscard]] Mode total(std::size_t mode) const;
};

/// One mode of one section, at each frequency.
struct Propagation {
  Spectrum constant;  ///< Per metre.
  Spectrum surge_impedance;
  Spectrum surge_admittance;
};

/// For each section.
[[nodiscard]] std::vector<Propagation> propagation_of(const ModalLine& line, std::size_t mode,
                                                      const ModeUnknowns<double>& corrections,
                                                      const Spectrum& frequencies);

/// The chain parameters at one frequency: V' = a V - b I and I' = d I - c V.
struct TwoPort {
  Complex a = 1;
  Complex b = 0;
  Complex c = 0;
  Complex d = 1;

  [[nodiscard]] TwoPort then(const TwoPort& next) const {
    return {next.a * a + next.b * c, next.a * b + next.b * d, next.c * a + next.d * c,
            next.c * b + next.d * d};
  }
};

/// Makes `chain` a uniform stretch of this length, or continues it by one.
void add_stretch(const Propagation& section, double length, bool is_first,
                 std::vector<TwoPort>& chain);

}  // namespace bewley::fit
