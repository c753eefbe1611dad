// A sinusoidal voltage behind an impedance, with its neutral grounded.
//
//   ground --( e )--[ Z1, Z0 ]--o bus      e_a = peak cos(w t + angle); b lags a by 120 degrees
//
// From a short-circuit power S: |Z1| = voltage^2 / S, at the angle atan(X/R).
//
// With a Dispatch, the load flow gives the voltage V and the current I at the bus: e = V + Z1 I.
#pragma once

#include "models/assembly/assembly.hpp"

namespace bewley {

struct PowerSource {
  Reference bus;
  std::size_t phases = 3;
  double voltage = 0;    ///< V RMS: line to line for three phases, to ground for one.
  double angle = 0;      ///< rad
  double frequency = 0;  ///< Hz
  SeriesImpedance positive;
  SeriesImpedance zero;
  std::optional<SeriesImpedance> negative;  ///< Used only in phasor solutions.
  std::optional<Dispatch> dispatch;  ///< If it is set, `voltage` is only the source's rating, or 0.

  [[nodiscard]] static PowerSource read(const Field& field, const Context& context);
  /// Returns false if the source must be read again instead.
  bool set(std::string_view key, const Field& value);
  void expand(Assembly& assembly, PartIndex part) const;
  /// Adds the source with its voltages between these nodes and the impedances. Returns the peak
  /// phasor of phase A.
  Complex add(Assembly& assembly, PartIndex part, const Nodes& returns) const;

 private:
  [[nodiscard]] Complex positive_impedance() const;
  void add_impedances(Assembly& assembly, PartIndex part, std::span<const Port> ports) const;
};

}  // namespace bewley
