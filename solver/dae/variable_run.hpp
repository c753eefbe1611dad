// The second engine solves one case by IDA, with a variable step and order. It shares the circuit
// and the removal of ideal elements with the nodal engine, but none of the integration.
#pragma once

#include <vector>

#include "solver/transient/observer.hpp"
#include "solver/transient/schedule.hpp"

namespace bewley {

struct Integration {
  double interval = 0;  ///< Between the observer's samples; also the limit for each wave's lag.
  std::size_t last_sample = 0;
  double tolerance = 0;
  bool from_zero = false;
};

struct IntegrationLog {
  std::vector<Event> events;
  std::size_t steps = 0;
};

/// The integration stops exactly at each timed event. Current zeros, flashovers and the break
/// points of curves are found as roots.
IntegrationLog integrate(const Circuit& circuit, const Integration& integration,
                         Observer& observer);

}  // namespace bewley
