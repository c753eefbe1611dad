// The six loops of a distance relay, and the zones in which they lie. The loops and the shapes are
// those of characteristic.hpp, so that a relay in a run reaches as far as its settings say.
//
// A remembered positive-sequence voltage gives the direction. It also polarises a loop that has
// almost no voltage. The angle between I2 and I0 selects the loops of a ground fault, because the
// other loops may lie in a zone too.
//
// G. Ziegler, Numerical Distance Protection, fourth edition, 2011, chapter 3.
#pragma once

#include "models/protection/characteristic.hpp"
#include "models/protection/phasor_filter.hpp"

namespace bewley::protection {

struct DistanceSettings {
  Zones zones;
  Characteristic characteristic = Characteristic::mho;
  Complex residual_factor;
  double minimum_current = 0;  ///< A RMS
  double frequency = 0;
};

/// The loops that the state of the breaker allows. A loop between two phases has the number of the
/// third phase.
struct AllowedLoops {
  PhaseValues to_ground;
  PhaseValues between_phases;
  Value are_all_poles_closed;  ///< Otherwise I2 and I0 come from the open pole, and select nothing.
  Value is_line_dead;  ///< No pole has been closed for a cycle, so there is nothing to remember.
};

struct Detection {
  std::array<Value, 3> zones;  ///< Whether any loop lies in each zone.
  PhaseValues to_ground;       ///< Whether that phase's loop lies in any zone.
  Value is_between_phases;     ///< Such a loop lies in zone 1 or 2, or has just been in zone 3.
  Value has_current_without_voltage;
};

class DistanceElements {
 public:
  DistanceElements(CircuitWriter& writer, DistanceSettings settings);

  void start(const PhasePhasors& voltages) const;
  [[nodiscard]] Detection detect(const MeasuredPhasors& measured,
                                 const AllowedLoops& allowed) const;

 private:
  struct Loop {
    ComplexValue voltage;
    ComplexValue current;
    ComplexValue remembered;
  };

  void remember(const ComplexValue& voltage, const Value& is_line_dead) const;
  [[nodiscard]] std::array<Value, 3> zones_of(const Loop& loop, const Value& is_enabled) const;

  CircuitWriter* writer_;
  DistanceSettings settings_;
  Value last_ungrounded_;  ///< The last time at which any zone saw a fault without ground.
  ComplexValue memory_;
  Value highest_norm_;  ///< Of the remembered voltage. It stands for the nominal voltage.
};

}  // namespace bewley::protection
