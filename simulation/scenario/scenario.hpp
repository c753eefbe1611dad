// All that one run needs, as typed values. Nothing in it says which kind of file it came from.
#pragma once

#include <vector>

#include "models/protection/relay.hpp"
#include "simulation/scenario/network.hpp"
#include "simulation/scenario/recorder.hpp"

namespace bewley {

enum class Engine { nodal, ida, phasor };

struct RunSettings {
  Engine engine = Engine::nodal;
  SteppingMode mode = SteppingMode::bewley;
  double step = 0;
  double end = 0;
  bool from_zero = false;   ///< Steps through the steady state before the first event too.
  double tolerance = 1e-7;  ///< Of each of IDA's steps.
  int substeps = 1;         ///< Divides the step, but keeps the circuit that was built for it.
};

struct Protection {
  ZoneRules rules;
  std::vector<Relay> relays;
};

struct Scenario {
  Network network;
  Events events;
  Recorders recorders;
  RunSettings run;
  Protection protection;
};

}  // namespace bewley
