// The machines of a PSS/E dynamics file. Each record is a bus, a model's name, the machine's
// identifier and the model's numbers, and it ends with a slash.
#pragma once

#include "simulation/cases/power_case.hpp"

namespace bewley {

struct MachineDynamics {
  /// The keys of a `generator`, with their values in per unit or in seconds. Empty if only the
  /// machine's controls are given.
  std::vector<std::pair<std::string, double>> values;
  bool is_inverter = false;
  std::optional<double> droop;
  std::optional<double> inertia;  ///< s, of a classical machine, which has no other values.
};

/// Per generator of the case. It reads GENROU, GENROE, GENSAL, GENSAE, the droop of TGOV1, the
/// inertia of GENCLS, and which units are inverters. It adds the other records to the case's
/// omissions.
[[nodiscard]] std::vector<MachineDynamics> read_dynamics(
    const std::shared_ptr<const SourceText>& source, PowerCase& data);

}  // namespace bewley
