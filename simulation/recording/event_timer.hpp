// Finds the time of a run's event before the run starts, so that a window can follow it.
#pragma once

#include <optional>
#include <vector>

#include "simulation/scenario/scenario.hpp"
#include "solver/model/model_cache.hpp"
#include "solver/nodal/steady_state.hpp"

namespace bewley {

class EventTimer {
 public:
  explicit EventTimer(const Scenario& scenario);

  /// The time at which the `named` component first acts, or else that of the first event. A run
  /// without events takes the time that its fault of kind `none` would have had, so that healthy
  /// records are timed like the others. An event after `time.end` counts only if there is none of
  /// those, and if it would act within the window's `length` from time zero. Refuses a name that no
  /// fault, switch or source has.
  [[nodiscard]] std::optional<double> time_of(const std::optional<Reference>& named, double length,
                                              const Companion& companion, ModelCache& cache);

 private:
  struct Candidate {
    Instant instant;
    PartIndex part = 0;
  };

  [[nodiscard]] static std::vector<Candidate> events_in(const Circuit& circuit, double end);
  [[nodiscard]] std::vector<Candidate> absent_faults(const Circuit& circuit) const;

  double end_;  ///< A later time is the usual way to say "never".
  std::vector<PartIndex> faults_;
  std::vector<Candidate> absent_faults_;
  std::optional<SteadyState> steady_;  ///< It is solved only if an angle times an event.
};

}  // namespace bewley
