// Whether a result depends on the step: the nodal engine at its step and at half of it, against
// IDA.
#pragma once

#include <string>
#include <vector>

#include "simulation/scenario/scenario.hpp"

namespace bewley {

struct Verification {
  /// All are shares, and are taken from the first event on, without the recorders' noise.
  struct Difference {
    std::string channel;
    double rms = 0;          ///< Over the channel's RMS value.
    double rms_at_half = 0;  ///< The same at half the step.
    double largest = 0;      ///< Over the channel's peak,
    double time = 0;         ///< and when.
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
