// The status channels of a recorder: the flags of relays, and the poles of switches. They follow
// from the events of the run, so no filter or noise touches them.
#pragma once

#include "simulation/scenario/recorder.hpp"
#include "solver/transient/schedule.hpp"

namespace bewley {

struct StatusSource {
  std::string name;
  bool is_switch = false;  ///< The channel is then true while the pole is open.
  std::size_t index = 0;   ///< Among the circuit's switches, or among its flags.
};

/// A relay that trips nothing is not in the circuit, and has none.
[[nodiscard]] std::vector<StatusSource> status_sources(const Recorder& recorder,
                                                       const Circuit& circuit);

/// `grid` is in true time.
[[nodiscard]] StatusChannel sample_status(const StatusSource& source, const Circuit& circuit,
                                          std::span<const Event> events, const TimeGrid& grid);

}  // namespace bewley
