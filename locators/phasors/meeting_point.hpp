// Where the phasors from the two ends of a stretch meet. If both sides give the voltage, the
// changes in the aerial voltages must agree at the fault:
//
//   minimise over x and d   | dV_local(x) - exp(j d) dV_remote(x) |^2 + the same, pre-fault
//
// That needs neither the zero sequence nor the kind of fault. For a stretch beside a series
// capacitor or an infeed, see resistive_fault.hpp.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "locators/phasors/resistive_fault.hpp"

namespace bewley {

struct MeetingPoints {
  std::vector<MeetingPoint> points;  ///< Of all stretches, with the least misfit first.
  bool has_blind_stretch = false;    ///< On one of the stretches, no place can be computed.
  double least_misfit = 0;  ///< V. The errors of the phasors give this much at the true place.
};

/// The other windows are parts of the first. A place on the wrong side of a capacitor may fit at
/// power frequency, but not during the swings. So its misfit is taken over all windows.
[[nodiscard]] MeetingPoints meeting_points(std::span<const LinePhasors> windows);

/// The same solution for other inputs, which differ only a little.
[[nodiscard]] std::optional<MeetingPoint> moved(const MeetingPoint& point, const LinePhasors& line);

}  // namespace bewley
