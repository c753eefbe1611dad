// A parallel circuit whose currents are recorded at the local bus. Both circuits together obey
//
//   dV/dx = -Z I,      dI/dx = -Y V,      with Z and Y of six phases.
//
// If they also end at one bus, their voltages there are equal. The difference that the recorded
// currents would give there is then the drop of the fault's current over the rest of the line. So
// that current is known without any source impedance (J. Izykowski, E. Rosolowski and M. M. Saha,
// "Locating faults in parallel transmission lines under availability of complete measurements at
// one end", IEE Proc. Gener. Transm. Distrib. 151(2), 2004).
#pragma once

#include <optional>

#include "locators/phasors/fault_analysis.hpp"
#include "locators/phasors/long_line.hpp"
#include "records/line_layout.hpp"

namespace bewley {

struct ParallelPhasors {
  LongLine line;
  LongLine::Asymmetry mutual;  ///< Per metre. The rows are the phases of the protected circuit.
  WindowPhasors phasors;       ///< On the local record's clock.
  bool has_only_residual = false;
  bool shares_far_bus = false;

  [[nodiscard]] static std::optional<ParallelPhasors> of(const ParallelCircuit& circuit,
                                                         double frequency, const WindowPhasors& own,
                                                         WindowPhasors recorded);
  /// Z0m, per metre.
  [[nodiscard]] static Complex mutual_impedance(const ParallelCircuit& circuit, double frequency);

  /// The protected circuit's voltages at `distance`, during the fault.
  [[nodiscard]] ThreePhase voltage_at(const LongLine& own, const WindowPhasors& local,
                                      double distance) const;
  /// The zero-sequence drop per metre that this circuit's current induces at the local end.
  [[nodiscard]] Complex induced_drop() const;
  /// The fault's current, multiplied by its distance from the far bus.
  [[nodiscard]] ThreePhase fault_moment(const LongLine& own, const WindowPhasors& local) const;

  /// The difference of the two circuits' changes in current, over the larger one. It is positive if
  /// the protected circuit is the faulted one, and near zero if neither is. Nothing unless both
  /// circuits are in service between the same buses.
  [[nodiscard]] std::optional<double> excess(const WindowPhasors& local) const;
  /// Whether that difference is more than the errors of the current transformers can give.
  [[nodiscard]] std::optional<bool> is_fault_on_own_circuit(const WindowPhasors& local) const;
};

}  // namespace bewley
