// The phasors that a numerical relay measures. It averages each signal over a 32nd of a cycle,
// takes the decaying offset out of the currents, and applies Fourier's transform to the last full
// cycle.
//
// G. Benmouyal, "Removal of DC-offset in current waveforms using digital mimic filtering", IEEE
// Transactions on Power Delivery 10(2), 1995.
#pragma once

#include <vector>

#include "models/controls/signal_memory.hpp"
#include "models/controls/three_phase_meter.hpp"

namespace bewley::protection {

using control::CircuitWriter;
using control::ComplexValue;
using control::PhasePhasors;
using control::PhaseValues;
using control::Value;

inline constexpr std::size_t samples_per_cycle = 32;

/// Peak values.
struct MeasuredPhasors {
  PhasePhasors voltages;
  PhasePhasors currents;
};

class PhasorFilter {
 public:
  /// `x_over_r` is that of the protected line. The step must not be longer than a sample.
  PhasorFilter(CircuitWriter& writer, const control::ThreePhaseMeter& voltages,
               const control::ThreePhaseMeter& currents, double frequency, double x_over_r);

  /// Fills the window from the steady state.
  void start() const;
  /// Takes a solved step. The code that `on_sample` writes runs once for each sample.
  void advance(const std::function<void(const MeasuredPhasors&)>& on_sample) const;

 private:
  struct Channel {
    Value present;
    ComplexValue steady;
    double decay = 0;  ///< Of the offset that is removed, in one sample.
    Value sum;         ///< Of the steps since the last sample.
    Value last;
    control::SignalMemory window;
    ComplexValue transform;
  };

  CircuitWriter* writer_;
  double steps_per_sample_;
  std::vector<Channel> channels_;
  Value number_;  ///< Of the next sample.
};

}  // namespace bewley::protection
