// Coupled conductors as uncoupled modes.
#pragma once

#include <span>
#include <vector>

#include "records/input/matrix.hpp"
#include "solver/circuit/circuit.hpp"

namespace bewley {

/// The port of one mode: the conductors' ports, each with its share of the mode's current.
[[nodiscard]] Port modal_port(std::span<const Port> conductors, std::span<const double> shares);

/// The ports of the modes of balanced conductors, by the orthonormal Clarke transform. One
/// conductor is its own mode. Three give alpha, beta and, last, the ground mode.
[[nodiscard]] std::vector<Port> balanced_modes(std::span<const Port> conductors);
inline constexpr std::size_t ground_mode_index = 2;

struct SeriesMode {
  std::vector<double> shares;
  double resistance = 0;
  double inductance = 0;
};

/// Whether a symmetric resistance or inductance matrix can only take up energy.
[[nodiscard]] bool is_passive(const Matrix& matrix);
/// Whether the matrix is positive definite.
[[nodiscard]] bool is_definite(const Matrix& matrix);

/// The modes of v = R i + L di/dt, for symmetric matrices of one size. Passive matrices always have
/// modes. The result is empty for other matrices that have none.
[[nodiscard]] std::vector<SeriesMode> series_modes(const Matrix& resistance,
                                                   const Matrix& inductance);
/// The same for di/dt = A (v - R i), where A may be singular.
[[nodiscard]] std::vector<SeriesMode> inverse_series_modes(const Matrix& resistance,
                                                           const Matrix& inverse_inductance);

/// The shares of the modes of any number of balanced conductors, with the ground mode first.
[[nodiscard]] Matrix balanced_shares(std::size_t conductors);

struct LineMode {
  std::vector<double> shares;
  double resistance = 0;
  double inductance = 0;
  double capacitance = 0;
};

/// The modes of a line's waves, which are those of its positive definite inductance and nodal
/// capacitance. They leave out the resistance between them.
[[nodiscard]] std::vector<LineMode> line_modes(const Matrix& resistance, const Matrix& inductance,
                                               const Matrix& capacitance);
/// Returns resistors for the coupling that `modes` leave out of `resistance`. They take just enough
/// resistance from the modes to be passive. If that cannot suffice, the coupling is reduced.
[[nodiscard]] std::vector<SeriesMode> take_coupled_loss(std::vector<LineMode>& modes,
                                                        const Matrix& resistance);

}  // namespace bewley
