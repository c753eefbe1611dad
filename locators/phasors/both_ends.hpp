// Compares the phasors of a line's two ends, by the long-line equations and without a common clock.
#pragma once

#include "locators/phasors/line_phasors.hpp"

namespace bewley {

/// The unit phasor that refers the remote phasors to the local clock, for a fault at `distance`.
/// Both ends must give the same voltage: at mid-line before the fault, and at the fault during it.
[[nodiscard]] Complex clock_rotation(const PhasorInputs& inputs, double distance);

/// In the next two functions, a `sign` of -1 takes the remote currents the other way round.
///
/// Whether the change in current leaves the line as it enters, as it does for an external fault.
[[nodiscard]] bool passes_through(const PhasorInputs& inputs, double sign);
/// Whether the load before the fault does so. Shunt reactors on the line are allowed for.
[[nodiscard]] bool load_passes_through(const PhasorInputs& inputs, double sign);

/// The phases whose load stops at both ends, as in "BC". Empty if the current of any phase doubles,
/// as it does in a short circuit.
[[nodiscard]] std::string stopped_phases(const PhasorInputs& inputs);

/// The local over the remote magnitude at mid-line before the fault.
[[nodiscard]] double prefault_ratio(const PhasorInputs& inputs, ThreePhase PointState::*part);
/// Whether the voltages before the fault match, and the load passes through with either sign.
[[nodiscard]] bool ends_match(const PhasorInputs& inputs);
/// Whether both records show the same voltages and currents, as two recorders at one end do.
[[nodiscard]] bool are_alike(const PhasorInputs& inputs);

}  // namespace bewley
