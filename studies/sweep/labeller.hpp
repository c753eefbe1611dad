// A case's truth, from what did happen before its local record ended and not from what was planned.
#pragma once

#include <map>

#include "simulation/engines/simulation.hpp"
#include "simulation/scenario/site.hpp"
#include "studies/sweep/results.hpp"

namespace bewley {

class Labeller {
 public:
  explicit Labeller(const Scenario& scenario);

  /// After the run. `recorders` are the case's own, by their numbers in the simulation.
  [[nodiscard]] Truth label(const Simulation& simulation, std::span<const std::size_t> recorders,
                            const std::optional<Site>& site) const;

 private:
  std::map<PartIndex, std::string> kinds_;  ///< Of the faults.
  bool is_deck_;
};

}  // namespace bewley
