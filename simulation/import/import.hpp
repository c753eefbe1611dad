// A load flow case as a scenario that a person can read and edit. What a transient needs and the
// case lacks is estimated. The file states the rules, marks each estimate, and lists what is left
// out.
#pragma once

#include "simulation/cases/dynamics_reader.hpp"

namespace bewley {

struct ImportOptions {
  std::optional<double> frequency;  ///< In place of the case's.
  /// One for each generator. If it is empty, the generators become sources.
  std::vector<MachineDynamics> machines;
};

struct ImportedCase {
  std::string scenario;
  std::vector<std::string> notes;  ///< What is left out, and how the two load flows agree.
  bool is_solved = false;          ///< The scenario was read back, and it has the case's load flow.
};

[[nodiscard]] ImportedCase import_case(PowerCase data, const ImportOptions& options);

}  // namespace bewley
