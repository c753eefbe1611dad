// The names of ATP's output variables: "v:NODE", "v:FROM-TO", "i:FROM-TO". Ground is a blank name.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "records/record.hpp"

namespace bewley {

enum class AtpQuantity {
  voltage,
  current,
  power,
  energy,
  tacs,
  models,
  machine,
  universal_machine
};

struct AtpName {
  AtpQuantity quantity = AtpQuantity::voltage;
  std::vector<std::string> nodes;  ///< One for a node's voltage, and otherwise two.
};

/// Returns a channel with a name and a unit, but no values.
[[nodiscard]] Channel atp_channel(AtpQuantity quantity, std::vector<std::string> nodes);
/// Returns nothing if the channel's name is not in ATP's form.
[[nodiscard]] std::optional<AtpName> atp_name_of(const Channel& channel);
/// 0, 1 or 2 if a node's name ends in A, B or C, unless the other node is of another phase.
[[nodiscard]] std::optional<std::size_t> atp_phase(const AtpName& name);

}  // namespace bewley
