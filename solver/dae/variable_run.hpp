// The second engine: one case by IDA, with a variable step and order. It shares the circuit and the
// removal of ideal elements with the nodal engine, and none of its integration.
#pragma once

#include <vector>

#include "solver/transient/observer.hpp"
#include "solver/transient/schedule.hpp"

namespace bewley {

struct Integration {
  double interval = 0;  ///< Between the observer's samples. No front is blunted by more than this.
  std::size_t last_sample = 0;
  double tolerance = 0;
  bool from_zero = false;
};

struct IntegrationLog {
  std::vector<Event> events;
  std::size_t steps = 0;
};

/// Timed events stop it at their time. Current zeros, flashovers and a curve's bends are found as
/// roots.
IntegrationLog integrate(const Circuit& circuit, const Integration& integration,
                         Observer& observer);

}  // namespace bewley
