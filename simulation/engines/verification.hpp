// Checks a step by comparing the nodal engine, at that step and at half of it, with IDA.
#pragma once

#include <string>
#include <vector>

#include "simulation/scenario/scenario.hpp"

namespace bewley {

struct Verification {
  /// Relative differences from the first event on, without the recorders' noise.
  struct Difference {
    std::string channel;
    double rms = 0;          ///< Relative to the channel's RMS value.
    double rms_at_half = 0;  ///< The same at half the step.
    double largest = 0;      ///< Relative to the channel's peak.
    double time = 0;         ///< The time of the largest difference.
  };

  double step = 0;
  bool is_filtered = true;  ///< Every recorder has a filter.
  bool is_by_atp_rules = false;
  bool has_event = true;
  std::vector<Difference> differences;

  [[nodiscard]] double worst(double Difference::*figure) const;
};

[[nodiscard]] Verification verify(Scenario scenario);

}  // namespace bewley
