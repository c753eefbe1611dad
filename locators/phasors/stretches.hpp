// Reduces a line with joints to one stretch between two joints, on which a method for a plain line
// then works. The phasors of each end are propagated to the stretch as if all before it is healthy.
//
// At a tee, the currents of the two sides are added. The voltages before the fault give the angle
// between their clocks. Two kinds of joint leave something unknown, which is carried along:
//
//   a series capacitor   the current passes, but the varistor makes the voltage across it unknown
//   an infeed            the voltage is continuous, but the current that enters is unknown
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "locators/phasors/line_phasors.hpp"

namespace bewley {

/// Three phasors that the records do not give.
struct UnknownPhasors {
  bool is_voltage = true;
  /// What one unit in each phase adds to the phasors at the end of the stretch.
  std::array<PointState, 3> response;
  /// For capacitors: their impedance, and the current through them.
  Complex impedance;
  ThreePhase current;
  ThreePhase swing;            ///< As in WindowPhasors.
  ThreePhase assumed_voltage;  ///< The unknown voltage is in addition to this one.

  /// The values that add `voltage` to the voltages, if `response` is as given.
  [[nodiscard]] static ThreePhase solve(const std::array<PointState, 3>& response,
                                        const ThreePhase& voltage);
  /// V: how far these values are from any that a capacitor with a resistance across it can have.
  [[nodiscard]] double impossible_part(const ThreePhase& values) const;
};

struct Stretch {
  double start = 0;                                      ///< m from the local end.
  PhasorInputs inputs;                                   ///< On the local record's clock.
  std::array<std::optional<UnknownPhasors>, 2> unknown;  ///< On the local and on the remote side.
  /// V: by how much the voltages of two sides differ at the tees that were taken to be healthy.
  double mismatch = 0;

  [[nodiscard]] bool has_unknown() const { return unknown[0] || unknown[1]; }
  [[nodiscard]] bool is_between_capacitors() const {
    return unknown[0] && unknown[1] && unknown[0].value().is_voltage &&
           unknown[1].value().is_voltage;
  }
};

class Stretches {
 public:
  /// Measures the tapped loads and the angle between the clocks, if the remote end is recorded.
  /// `line` must outlive this object.
  explicit Stretches(const LinePhasors& line);

  /// Stretch k lies before joint k. Some have no length.
  [[nodiscard]] std::size_t size() const { return line_->joints.size() + 1; }
  [[nodiscard]] double start(std::size_t stretch) const;
  [[nodiscard]] double end(std::size_t stretch) const { return start(stretch + 1); }

  [[nodiscard]] bool is_bypassed() const { return condition_.is_bypassed; }

  /// Nothing if too much is unknown on the way from either end.
  [[nodiscard]] std::optional<Stretch> from_both_ends(std::size_t stretch) const;
  /// Its line reaches to the remote end. Nothing if anything is unknown on the way.
  [[nodiscard]] std::optional<Stretch> from_local_end(std::size_t stretch) const;

  /// How the joints behave, as far as the phasors before the fault show.
  struct Condition {
    Complex load_scale = 1;
    bool is_bypassed = false;  ///< The series capacitors are.
    bool has_measured_loads = false;
  };

 private:
  /// The admittance that takes the current which is lost before the fault. Sets the rotation too.
  Complex lost_admittance();

  const LinePhasors* line_;
  Condition condition_;
  std::optional<Complex> rotation_;  ///< Refers the remote phasors to the local clock.
};

/// The line as one plain stretch, for comparing its ends as if it were healthy. Nothing if a
/// current is not recorded.
[[nodiscard]] std::optional<PhasorInputs> as_plain_line(const LinePhasors& line);

}  // namespace bewley
