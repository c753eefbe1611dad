// The simulation on which an estimate rests, beside the record, for a report to draw.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "records/channels/roles.hpp"

namespace bewley {

struct Reconstruction {
  struct Waveforms {
    std::size_t end = 0;  ///< 0 is the local end.
    Measurand measurand = Measurand::voltage;
    std::vector<double> time;  ///< s, in the record's own time.
    std::array<std::vector<double>, 3> recorded;
    std::array<std::vector<double>, 3> fitted;
  };
  /// The best simulation with the fault held at one place.
  struct Place {
    double distance = 0;  ///< m
    double misfit = 0;    ///< In standard deviations from the best of all places.
  };

  std::vector<Waveforms> waveforms;
  std::vector<Place> profile;  ///< In the order of the distances.
};

}  // namespace bewley
