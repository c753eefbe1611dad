// A line's modes of propagation, which travel independently, and their constants per metre.
#pragma once

#include <cmath>
#include <memory>
#include <vector>

#include "records/line_data.hpp"
#include "solver/circuit/modes.hpp"

namespace bewley {

/// ohm, H and F per metre.
struct ModeConstants {
  double resistance = 0;
  double inductance = 0;
  double capacitance = 0;

  [[nodiscard]] double slowness() const { return std::sqrt(inductance * capacitance); }
  [[nodiscard]] double surge_impedance() const { return std::sqrt(inductance / capacitance); }
};

/// The modal value of a matrix between conductors: shares^T matrix shares.
[[nodiscard]] double project(const Matrix& matrix, const std::vector<double>& shares);

class ModeFit;
using ModeFits = std::vector<std::shared_ptr<const ModeFit>>;

struct LineModes {
  std::vector<ModeConstants> constants;  ///< One, three, or six for two circuits.
  Matrix shares;                         ///< Each mode's vector. Empty for a transposed line.
  /// Resistors for the coupling between the modes, since these do not diagonalise the resistance.
  std::vector<SeriesMode> lumped_loss;
  std::vector<SeriesMode> series;  ///< The modes that diagonalise the whole series impedance.
  ModeFits fits;                   ///< Per mode, if they depend on frequency.

  /// On a frequency-dependent line, `lumped_loss` takes less than the DC resistance from each mode.
  /// The mode's own resistance then stays positive at all frequencies.
  [[nodiscard]] static LineModes untransposed(const PhaseData& data,
                                              const Matrix& dc_resistance = {});
  /// As `shares`, but also for a transposed line.
  [[nodiscard]] Matrix all_shares() const;
  [[nodiscard]] std::vector<Port> ports(std::span<const Port> conductors) const;
};

}  // namespace bewley
