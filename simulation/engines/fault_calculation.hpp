// Solves a scenario in phasors: with the initial switch positions, and then also with its faults.
#pragma once

#include <vector>

#include "records/three_phase.hpp"
#include "simulation/recording/wiring.hpp"
#include "simulation/scenario/scenario.hpp"
#include "solver/phasor/phasor_solution.hpp"

namespace bewley {

class FaultCalculation {
 public:
  /// Builds and checks the circuit. A `cache` shares compiled equations with other calculations,
  /// and must outlive this one.
  FaultCalculation(const Network& network, const Events& events, ModelCache* cache = nullptr);

  /// Returns the recorder's number. Call it before solve().
  std::size_t attach(const Recorder& recorder);
  void solve();

  /// Primary values, on the recorder's own clock.
  [[nodiscard]] Record record(std::size_t number) const;
  /// The record as three-phase sets. Channels that the recorder lacks are zero.
  [[nodiscard]] FaultPhasors phasors(std::size_t number) const;
  /// The current from each phase into all faults together.
  [[nodiscard]] ThreePhase fault_current() const;
  /// Gives only the voltages.
  [[nodiscard]] FaultPhasors at_bus(const Bus& bus) const;
  [[nodiscard]] const Assembly& assembly() const { return assembly_; }
  [[nodiscard]] std::vector<std::string> notes() const { return assembly_.notes; }

 private:
  struct Attached {
    std::string name;
    Wiring wiring;
    double clock_error = 0;
  };
  struct Arc {
    std::size_t phase = 0;
    std::size_t contact = 0;
    std::size_t probe = 0;
  };

  void ground_floating_buses();
  [[nodiscard]] ModelCache& cache() {
    return shared_cache_ != nullptr ? *shared_cache_ : own_cache_;
  }

  ModelCache* shared_cache_;
  ModelCache own_cache_{{.is_shared = false}};
  Assembly assembly_;
  double frequency_ = 0;
  std::vector<bool> closed_;
  std::vector<Arc> arcs_;
  std::vector<Attached> attached_;
  PhasorSolution before_;
  PhasorSolution during_;
};

/// The events with this fault in place of their own.
[[nodiscard]] Events with_fault(Events events, Fault fault);

}  // namespace bewley
