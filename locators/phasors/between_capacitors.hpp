// Bounds the place of a fault between two series capacitors whose varistors may both conduct.
//
// No end then gives the voltage at the fault. But whatever its varistor does, a capacitor has the
// impedance
//
//   Z = -jX (p + j q sqrt(p (1 - p)))      with p and q between 0 and 1.
//
// These impedances are tried for the capacitor that has the lower voltage. Each gives a place, and
// a voltage across the other capacitor. A place is kept if a capacitor can have that voltage. The
// places that are kept form the interval.
#pragma once

#include <optional>

#include "locators/phasors/resistive_fault.hpp"

namespace bewley {

/// Gives one capacitor its assumed impedance. Only the other side of the stretch is then unknown.
[[nodiscard]] Stretch with_capacitor(Stretch stretch, const AssumedCapacitor& assumed);

/// The middle of the possible places, with their `reach`. Nothing unless the stretch lies between
/// two capacitors. A fault to ground is bounded only if the line has no other stretch.
/// `least_misfit` is in volts.
[[nodiscard]] std::optional<MeetingPoint> bound_between_capacitors(const Stretch& stretch,
                                                                   double path_length,
                                                                   double least_misfit);

}  // namespace bewley
