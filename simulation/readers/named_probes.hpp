// Recorders on a network whose nodes have names, as a deck's have.
#pragma once

#include "models/assembly/assembly.hpp"

namespace bewley {

/// Reads a recorder's `voltages` and `currents`. Refuses a name that the network does not have.
[[nodiscard]] std::vector<NamedProbe> read_named_probes(const Field& recorder,
                                                        const Assembly& network);

}  // namespace bewley
