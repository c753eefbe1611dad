// A capacitive divider's column, and what its stray capacitance does to its ratio.
//
//   terminal  o
//            === unit 1      Each unit's wall is a conductor at the mean
//            === ...         of the voltages at its ends.
//        tap o
//            === unit n
//           ground
#pragma once

#include <optional>

#include "models/column/boundary_elements.hpp"

namespace bewley {

struct Divider {
  static constexpr std::int64_t format = 1;
  /// The terminal's conductor number. The units have the next numbers, from the top down.
  static constexpr std::size_t terminal = 1;

  std::vector<Electrode> electrodes;
  bool has_ground = true;
  int strips_per_edge = 16;
  std::size_t units = 0;
  std::size_t units_below_tap = 0;
  std::optional<double> upper_capacitance;  ///< F. C1: the units above the tap, in series.
  double lower_capacitance = 0;             ///< F. C2: the units below the tap, in series.

  [[nodiscard]] static Divider read(const Field& field);
  /// The voltage below each unit, for 1 V at the terminal. C1 and C2 must be given.
  [[nodiscard]] std::vector<double> voltages(const Matrix& strays) const;
};

}  // namespace bewley
