// Runs a scenario for its ListingRequest, and keeps the figures of the listing.
#pragma once

#include <complex>
#include <vector>

#include "simulation/engines/simulation.hpp"

namespace bewley {

struct Listing {
  struct Extreme {
    double value = 0;
    double time = 0;
  };
  struct Row {
    Channel channel;
    std::vector<std::complex<double>> phasors;  ///< Peak values, per frequency; none for a power.
    Extreme least;                              ///< Over every step, whether it is recorded or not.
    Extreme greatest;
  };

  std::vector<double> frequencies;
  std::vector<Row> rows;
  SimulationLog log;
  bool is_stepped = true;
};

/// The waveforms go to `sink`, if there is one.
[[nodiscard]] Listing run_listing(const Scenario& scenario, RecordSink* sink);

struct ShotPeaks {
  Channel channel;
  std::vector<double> peaks;  ///< The largest absolute value in each shot.
};
/// Runs each switching shot of a deck with statistical or systematic switches, on all cores.
[[nodiscard]] std::vector<ShotPeaks> run_shots(const Entry& document,
                                               const ListingRequest& request);

}  // namespace bewley
