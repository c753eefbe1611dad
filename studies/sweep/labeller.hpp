// Labels a case by the events that occurred before its local record ended, not by those planned.
#pragma once

#include <string>
#include <vector>

#include "simulation/engines/simulation.hpp"
#include "simulation/site/site.hpp"
#include "studies/results/case_result.hpp"

namespace bewley {

class Labeller {
 public:
  explicit Labeller(const Scenario& scenario);

  /// After the run. `recorders` are the case's own, by their numbers in the simulation.
  [[nodiscard]] Truth label(const Simulation& simulation, std::span<const std::size_t> recorders,
                            const std::optional<Site>& site) const;

 private:
  PartIndex first_component_;
  PartIndex first_fault_;
  std::vector<Fault> faults_;
};

/// Adds the labels that a journal of an earlier format does not hold, from the case's scenario.
void complete_labels(const Study& study, CaseResult& done);

}  // namespace bewley
