// The curves of nonlinear equipment, as a scenario gives them: a list of [current, drive] points.
#pragma once

#include <optional>
#include <vector>

#include "models/assembly/context.hpp"
#include "solver/circuit/circuit.hpp"

namespace bewley {

/// At least one, without the origin, and rising in both values.
[[nodiscard]] std::vector<Curve::Point> read_points(const Field& curve, Dimension drive);

/// Reads a `curve` joined by power laws, or one law's `voltage`, `current` and `exponent`.
[[nodiscard]] Curve read_arrester_curve(const Field& field);

/// An iron core: its current over its flux, and the flux that each phase has kept.
struct SaturableCore {
  Curve curve;
  std::vector<double> remanence;  ///< Wb, per phase; none if all are zero.

  /// Reads `curve` and `remanence`.
  [[nodiscard]] static SaturableCore read(const Field& component, std::size_t phases);
  /// An instrument transformer's, seen from its secondary: a `curve`, or two straight lines that
  /// meet at `knee_voltage`. Nothing if it has neither.
  [[nodiscard]] static std::optional<SaturableCore> read_secondary(const Field& component,
                                                                   const Context& context,
                                                                   std::size_t phases,
                                                                   double usual_knee_current,
                                                                   double usual_share_left);
  /// One value, or one for each phase, which is so many `unit`s of flux.
  void read_remanence(const Field& field, std::size_t phases, Dimension dimension, double unit);
  void add(Circuit& circuit, PartIndex part, Port port, std::size_t phase) const;
};

}  // namespace bewley
