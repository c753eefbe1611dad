// Locates a fault on a stretch of which one side has unknown phasors. The equality of the two
// sides' voltages gives those phasors, and the place follows from the fault being a resistance:
//
//   Im( V(x) conj(I_local(x) + I_remote(x)) ) = 0      in the fault loop
//
// For a series capacitor this is the method of J. Izykowski, E. Rosolowski, P. Balcerek, M. Fulczyk
// and M. M. Saha, "Fault location on double-circuit series-compensated lines using two-end
// unsynchronized measurements", IEEE Trans. Power Delivery 26(4), 2011.
//
// That equation hardly depends on x if the two sides' currents are at right angles, as they are
// when one side is near resonance. So each phase whose varistor does not conduct adds an equation:
// its voltage across the capacitor is -jX times its current. Between two capacitors, only these
// equations are left.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "locators/phasors/stretches.hpp"

namespace bewley {

/// A place that fits the phasors this many times worse than the best one is excluded.
inline constexpr double excluding_misfit = 2;

struct AssumedCapacitor {
  std::size_t side = 0;  ///< Of the stretch. The local one is 0.
  Complex share;         ///< Its impedance in the faulted phases, divided by -jX.
};

struct MeetingPoint {
  /// 1/V, for the equation of each phase's capacitor, and last for that of the fault.
  using Weights = std::array<double, 4>;

  std::size_t stretch = 0;
  double distance = 0;  ///< m from the local end. It may lie outside the stretch.
  /// m: the disagreement that no distance removes, as a length of line that has such a drop.
  double mismatch = 0;
  /// V: that disagreement, with all else that speaks against a fault at this place.
  double misfit = 0;
  FaultKind kind;
  std::optional<double> resistance;
  std::optional<Weights> weights;  ///< Set if the equations of a capacitor were used.
  /// Set if the place is one of many between two capacitors; see between_capacitors.hpp.
  std::optional<AssumedCapacitor> assumed;
  double reach = 0;  ///< m: the distance from this place to the furthest possible one.
  /// V: the part of the misfit that neither the varistors nor wrong line data can explain. It is
  /// set only between two capacitors.
  std::optional<double> unexplained_misfit;

  /// Sets the kind and the resistance from the voltages and currents at the fault.
  void describe(const ThreePhase& voltage, const ThreePhase& current, bool has_ground);
};

class ResistiveFault {
 public:
  /// The stretch must have unknown phasors, and must outlive this object.
  ResistiveFault(const Stretch& stretch, double path_length);

  /// Each solution. It is empty if the equations cannot be solved.
  [[nodiscard]] std::vector<MeetingPoint> solve() const;
  /// The solution near `point`, by the same equations.
  [[nodiscard]] std::optional<MeetingPoint> near(const MeetingPoint& point) const;
  /// How well a fault at this distance from the local end fits.
  [[nodiscard]] MeetingPoint judge(double distance,
                                   const std::optional<MeetingPoint::Weights>& weights) const;

 private:
  struct State {
    ThreePhase voltage;
    ThreePhase current;  ///< Into the fault, without the mimic filter.
    ThreePhase values;   ///< Of the unknown phasors.
  };

  // The distances of these functions are from the start of the stretch.
  [[nodiscard]] State at(double distance) const;
  /// The loop's voltage, turned so that the fault's current is real.
  [[nodiscard]] Complex in_phase(const State& state) const;
  [[nodiscard]] std::vector<double> roots() const;
  [[nodiscard]] double refine(double distance, const MeetingPoint::Weights& weights) const;
  [[nodiscard]] std::optional<MeetingPoint> with_linear_phases(
      const std::array<bool, 3>& is_linear) const;

  const Stretch* stretch_;
  double path_length_;
  std::size_t side_;
  const UnknownPhasors* unknown_;
  bool has_no_known_side_;
  FaultKind kind_;
};

}  // namespace bewley
