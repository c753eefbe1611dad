// A record's first travelling wave and its echoes, as the one-ended wave methods see them.
#pragma once

#include <vector>

#include "locators/waves/wave_analysis.hpp"

namespace bewley {

struct ListedWave {
  double time = 0;  ///< s, on the record's time axis.
  /// V or A, in the aerial modes. An echo whose polarity is opposite to the first wave's is
  /// negative.
  double size = 0;
  double signal_to_noise = 0;
};

/// The waves in one measurand, in the order of time, for two of these round trips after the first.
/// It is empty if the record cannot hold waves or shows none.
[[nodiscard]] std::vector<ListedWave> list_waves(WaveAnalysis& waves, Measurand measurand,
                                                 double round_trip);

}  // namespace bewley
