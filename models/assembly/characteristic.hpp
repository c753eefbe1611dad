// The curves of nonlinear equipment, given as points [current, voltage] or [current, flux].
#pragma once

#include <optional>
#include <vector>

#include "models/assembly/context.hpp"
#include "solver/circuit/circuit.hpp"

namespace bewley {

/// Returns at least one point, without the origin. Both values must rise from point to point.
[[nodiscard]] std::vector<Curve::Point> read_points(const Field& curve, Dimension drive);

/// Reads a `curve` joined by power laws, or one law's `voltage`, `current` and `exponent`.
[[nodiscard]] Curve read_arrester_curve(const Field& field);

/// An iron core: its magnetisation curve, and the remanent flux of each phase.
struct SaturableCore {
  Curve curve;
  std::vector<double> remanence;  ///< Wb, per phase. Empty means zero.

  /// Reads `curve` and `remanence`.
  [[nodiscard]] static SaturableCore read(const Field& component, std::size_t phases);
  /// Reads the core of an instrument transformer, referred to the secondary: a `curve`, or two
  /// straight lines that meet at `knee_voltage`. Returns nothing if neither key is given.
  [[nodiscard]] static std::optional<SaturableCore> read_secondary(const Field& component,
                                                                   const Context& context,
                                                                   std::size_t phases,
                                                                   double default_knee_current,
                                                                   double default_inductance_ratio);
  /// Reads one value, or one per phase. Each value is multiplied by `unit` to give a flux.
  void read_remanence(const Field& field, std::size_t phases, Dimension dimension, double unit);
  void add(Circuit& circuit, PartIndex part, Port port, std::size_t phase) const;
};

}  // namespace bewley
