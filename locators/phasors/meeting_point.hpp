// Where the phasors from the two ends of a stretch meet. There are two ways to find that place.
//
// If both sides give the voltage, the changes in the aerial voltages must agree at the fault:
//
//   minimise over x and d   | dV_local(x) - exp(j d) dV_remote(x) |^2 + the same, pre-fault
//
// That needs neither the zero sequence nor the kind of fault. If one side has unknown phasors, the
// equality of the voltages gives those, and the place follows from the fault being a resistance:
//
//   Im( V(x) conj(I_local(x) + I_remote(x)) ) = 0      in the fault loop
//
// For a series capacitor this is the method of J. Izykowski, E. Rosolowski, P. Balcerek, M. Fulczyk
// and M. M. Saha, "Fault location on double-circuit series-compensated lines using two-end
// unsynchronized measurements", IEEE Trans. Power Delivery 26(4), 2011.
#pragma once

#include <optional>
#include <vector>

#include "locators/phasors/stretches.hpp"

namespace bewley {

struct MeetingPoint {
  std::size_t stretch = 0;
  double distance = 0;  ///< m from the local end. It may lie outside the stretch.
  /// m: the disagreement that no distance removes, as a length of line that has such a drop.
  double mismatch = 0;
  /// V: that disagreement, with all else that speaks against a fault on this stretch.
  double misfit = 0;
  double drop = 0;  ///< V/m, of the fault's current along the line.
  FaultKind kind;
  std::optional<double> resistance;
};

[[nodiscard]] std::optional<MeetingPoint> meeting_point(const Stretches& stretches,
                                                        std::size_t stretch);

/// One for each stretch that gives one, with the least misfit first. The other windows are parts
/// of the first. A place on the wrong side of a capacitor fits at power frequency, but not during
/// the swings. So it moves from one window to the next, which adds to its misfit.
[[nodiscard]] std::vector<MeetingPoint> meeting_points(std::span<const LinePhasors> windows);

}  // namespace bewley
