// Runs a deck for what it asks for itself, and keeps what ATP's listing would say of it.
#pragma once

#include <complex>
#include <string>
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

/// One per output, still without figures.
[[nodiscard]] std::vector<Listing::Row> rows_of(const DeckScenario& deck);

/// The waveforms go to `sink`, if there is one.
[[nodiscard]] Listing run_deck(const Scenario& scenario, RecordSink* sink);

}  // namespace bewley
