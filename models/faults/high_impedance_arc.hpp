// The arc from a fallen conductor to soil, asphalt or a tree. It conducts only beyond a voltage
// that differs with the polarity, so its current has pauses and even harmonics:
//
//   i = (v - Vp) / Rp  above Vp,       i = (v + Vn) / Rn  below -Vn,       otherwise 0
//
// In each half cycle, the voltage and the resistance are drawn anew, uniformly within `variation`
// of their stated values.
//
// A. E. Emanuel, D. Cyganski, J. A. Orr, S. Shiller and E. M. Gulachenski, "High impedance fault
// arcing on sandy soil in 15 kV distribution feeders", IEEE Transactions on Power Delivery 5(2),
// 1990.
#pragma once

#include <cstdint>

#include "models/faults/arc_place.hpp"

namespace bewley {

struct HighImpedanceArc {
  std::array<double, 2> voltages{};     ///< V: Vp and Vn, both positive.
  std::array<double, 2> resistances{};  ///< ohm
  double variation = 0.1;
  std::uint64_t seed = 0;

  [[nodiscard]] static HighImpedanceArc read(const Field& field);
  void add(Assembly& assembly, const ArcPlace& place) const;
};

}  // namespace bewley
