// How a line's modes depend on frequency. Lines with the same data share their fits, also between
// the cases of a sweep.
#pragma once

#include <span>

#include "models/lines/line_modes.hpp"
#include "models/tower/tower.hpp"

namespace bewley {

/// Fits one circuit of a tower, or both. The modal vectors of `frequency` are used throughout.
[[nodiscard]] ModeFits fits_of_tower(const Tower& tower, std::optional<std::size_t> circuit,
                                     const LineModes& modes, double frequency);

/// What is known of a line besides its constants at power frequency.
struct Surroundings {
  double frequency = 0;
  double earth_resistivity = 0;
  double height = 0;  ///< m, the conductors' mean.
};

/// The modes come in threes, the ground mode last. Each keeps its constants at power frequency. Its
/// series impedance is made of these parts, where the front inductance sets the front's speed:
///
///   aerial   front inductance + a solid conductor + the earth under two conductors
///   ground   front inductance + that conductor + the earth under three conductors,
///            scaled to fit the data + any remaining resistance or inductance
///
/// The conductors' spacing is the one that gives the ratio of the two capacitances.
[[nodiscard]] ModeFits fits_of_sequences(std::span<const ModeConstants> modes,
                                         const Surroundings& surroundings);

}  // namespace bewley
