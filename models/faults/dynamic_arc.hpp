// An arc in air with a thermal memory. Its conductance g follows the stationary conductance:
//
//   tau dg/dt = |i| / ((gradient + resistance |i|) l) - g
//   tau = time_constant sqrt(length / l)
//
// A primary arc, which the network feeds, keeps its `length`. When its current has stayed below
// `secondary_current` for a time t, it is a secondary arc. Wind and heat then stretch it to
//
//   l = length max(1, t / elongation_time)
//
// It goes out, and stays out, when g l falls below `extinction` in a pause of the current.
//
// M. Kizilcay and T. Pniok, "Digital simulation of fault arcs in power systems", European
// Transactions on Electrical Power 1(1), 1991. The elongation: A. T. Johns, R. K. Aggarwal and
// Y. H. Song, "Improved techniques for modelling fault arcs on faulted EHV transmission systems",
// IEE Proceedings - Generation, Transmission and Distribution 141(2), 1994.
#pragma once

#include "models/faults/arc_place.hpp"

namespace bewley {

struct DynamicArc {
  static constexpr double extinction = 50e-6;  ///< S m

  double length = 0;               ///< m
  double gradient = 900;           ///< V/m
  double resistance = 0.04;        ///< ohm/m
  double time_constant = 1e-3;     ///< s
  double secondary_current = 300;  ///< A, peak.
  double elongation_time = 0.1;    ///< s

  [[nodiscard]] static DynamicArc read(const Field& field);
  void add(Assembly& assembly, const ArcPlace& place) const;
};

}  // namespace bewley
