// Finds a record's first travelling wave in the wavelet details of its aerial modes, and the level
// at which that wave is best seen.
#pragma once

#include <cstddef>
#include <optional>

#include "locators/signal/modes.hpp"
#include "locators/signal/wavelet.hpp"

namespace bewley {

struct FirstArrival {
  int level = 1;
  std::ptrdiff_t sample = 0;  ///< The detail filter of that level, ending here, covers the front.
  double noise = 0;           ///< RMS, in the details of that level.
};

/// Uses the finest level from `finest` to `coarsest` at which the wave is sharp and well above the
/// noise, or else the level with the best signal-to-noise ratio. Nothing if there is no wave.
[[nodiscard]] std::optional<FirstArrival> find_first_arrival(const Modes& modes,
                                                             const Wavelet& wavelet, int finest,
                                                             int coarsest);

/// The fewest samples in which a wave can be told from noise at this level.
[[nodiscard]] std::size_t fewest_samples(const Wavelet& wavelet, int level);

}  // namespace bewley
