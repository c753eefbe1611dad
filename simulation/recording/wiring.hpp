// Connects a recorder to a circuit.
#pragma once

#include <cstddef>
#include <vector>

#include "models/assembly/assembly.hpp"
#include "simulation/scenario/recorder.hpp"

namespace bewley {

struct Wiring {
  std::vector<Channel> channels;    ///< Names and units, without values.
  std::vector<std::size_t> probes;  ///< One per channel, unless it `is_power`.
  bool is_power = false;  ///< The probes are those of a PowerMeter, which gives the channels.
};

/// Refuses a name that no component has.
[[nodiscard]] PartIndex part_named(const Circuit& circuit, const Reference& name);

/// Adds the probes that the circuit does not have yet. Refuses unknown names.
[[nodiscard]] Wiring wire(const Recorder& recorder, Assembly& assembly);

}  // namespace bewley
