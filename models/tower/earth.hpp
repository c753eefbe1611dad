// The earth-return correction: the impedance that an earth of finite conductivity adds between two
// conductors. H is the sum of their heights, x their horizontal distance, m^2 = j w mu /
// resistivity.
//
//   carson            j w mu / pi  integral of exp(-H u) cos(x u) / (u + sqrt(u^2 + m^2)) du
//   complex-depth     a perfect earth that lies 1 / m deeper (Deri and Semlyen)
//   modified-carson   the first terms of Carson's series, which hold at power frequency only
//
// J. R. Carson, "Wave propagation in overhead wires with ground return", Bell System Technical
// Journal 5(4), 1926. A. Deri, G. Tevan, A. Semlyen and A. Castanheira, "The complex ground return
// plane", IEEE Trans. PAS-100(8), 1981.
#pragma once

#include <complex>

namespace bewley {

struct Earth {
  enum class Formula { carson, complex_depth, modified_carson };

  double resistivity = 0;  ///< ohm m
  Formula formula = Formula::carson;

  /// ohm/m
  [[nodiscard]] std::complex<double> impedance(double height_sum, double offset,
                                               double angular_frequency) const;
};

}  // namespace bewley
