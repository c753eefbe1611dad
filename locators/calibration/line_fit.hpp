// Fits a line's constants and the ratio errors to the phasors of past events.
//
// The phasors of both ends are propagated to one point. On a healthy line, their voltages there are
// equal and their currents add up to zero. At a fault, the voltages are equal, and in phase with
// the fault's current. Each event has two unknowns of its own: the angle between its clocks, and
// its fault's place. If the clocks prove to be in step, all events share one angle.
#pragma once

#include <array>
#include <span>

#include "locators/calibration/past_event.hpp"

namespace bewley {

struct LineFit {
  /// For R1, X1, B1, R0, X0 and B0, and for the remote end's voltages and currents.
  using Factors = std::array<double, 8>;

  Factors factors{};
  Factors uncertainties{};  ///< Shares: half of a 95 % interval.
  Factors tolerances{};     ///< The same, before any event is seen.
  bool has_common_clock = false;
};

[[nodiscard]] LineFit fit_line(const LineData& line, std::span<const PastEvent> events);

/// The line with typical constants in place of those that it lacks. It must have X1.
[[nodiscard]] LineData with_typical_values(LineData line);
/// All sections are changed alike. An untransposed line keeps its asymmetry.
[[nodiscard]] LineData scaled_line(LineData line, const LineFit::Factors& factors);

}  // namespace bewley
