// Connects a recorder to a circuit.
#pragma once

#include <cstddef>
#include <vector>

#include "models/assembly/assembly.hpp"
#include "simulation/scenario/recorder.hpp"

namespace bewley {

struct Wiring {
  std::vector<Channel> channels;    ///< Names and units, without values.
  std::vector<std::size_t> probes;  ///< One per channel.
};

/// Adds the probes that the circuit does not have yet. Refuses unknown names.
[[nodiscard]] Wiring wire(const Recorder& recorder, Assembly& assembly);

}  // namespace bewley
