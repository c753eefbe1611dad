// A scenario in phasors: with its switches as they start, and then with its faults on as well.
#pragma once

#include <optional>
#include <vector>

#include "records/three_phase.hpp"
#include "simulation/recording/wiring.hpp"
#include "simulation/scenario/scenario.hpp"
#include "solver/phasor/phasor_solution.hpp"

namespace bewley {

class FaultCalculation {
 public:
  /// Builds and checks the circuit.
  explicit FaultCalculation(const Scenario& scenario);

  /// Returns its number. Only before solve().
  std::size_t attach(const Recorder& recorder);
  void solve();

  /// Primary values, on the recorder's own clock.
  [[nodiscard]] Record record(std::size_t number) const;
  /// The same as three phases; what the recorder lacks is zero.
  [[nodiscard]] FaultPhasors phasors(std::size_t number) const;
  /// From each phase into all faults together.
  [[nodiscard]] ThreePhase fault_current() const;
  /// Voltages alone.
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

  Assembly assembly_;
  double frequency_ = 0;
  std::vector<bool> closed_;
  std::vector<Arc> arcs_;
  std::vector<Attached> attached_;
  PhasorSolution before_;
  PhasorSolution during_;
};

/// The scenario with this fault in place of its own.
[[nodiscard]] Scenario with_fault(Scenario scenario, Fault fault);

}  // namespace bewley
