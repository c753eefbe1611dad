#include "models/tower/line_constants.hpp"

#include <Eigen/LU>

#include "models/tower/physics.hpp"

namespace bewley {
namespace {

using Eigen::Index;
using Eigen::MatrixXcd;

Matrix rows_of(const Eigen::MatrixXd& matrix) {
  const Eigen::MatrixXd symmetric = (matrix + matrix.transpose()) / 2;
  Matrix rows;
  for (Index k = 0; k < symmetric.rows(); ++k)
    rows.emplace_back(symmetric.col(k).begin(), symmetric.col(k).end());
  return rows;
}

Eigen::MatrixXd matrix_of(const Matrix& rows) {
  Eigen::MatrixXd matrix(std::ssize(rows), std::ssize(rows));
  Index k = 0;
  for (const std::vector<double>& row : rows)
    matrix.col(k++) = Eigen::VectorXd::Map(row.data(), std::ssize(row));
  return matrix;
}

// Each phase has each position, and faces each phase of the other circuit, for an equal length.
void transpose(MatrixXcd& matrix) {
  for (Index row = 0; row + 3 <= matrix.rows(); row += 3) {
    for (Index column = 0; column < matrix.cols(); column += 3) {
      auto block = matrix.block(row, column, 3, 3);
      const Complex own = block.trace() / 3.0;
      block.setConstant(row == column ? (block.sum() - 3.0 * own) / 6.0 : block.sum() / 9.0);
      if (row == column) block.diagonal().setConstant(own);
    }
  }
}

// `losses` is 1, or 0 to leave out the earth-return and internal impedances.
PhaseData constants_with(const Tower& tower, double frequency, double losses) {
  const double omega = full_turn * frequency;
  Index count = 0;
  for (const Tower::Bundle& bundle : tower.bundles) count += std::ssize(bundle.places);
  MatrixXcd logarithms(count, count);
  MatrixXcd series(count, count);
  MatrixXcd incidence = MatrixXcd::Zero(count, static_cast<Index>(tower.phases));
  Index row = 0;
  for (const Tower::Bundle& one : tower.bundles) {
    const Index rows = std::ssize(one.places);
    Index column = 0;
    for (auto other = tower.bundles.begin(); column <= row; column += std::ssize(other++->places)) {
      // The earth currents are far away, so all conductors of a bundle use its centre here.
      const Complex image = one.centre - std::conj(other->centre);
      const Complex earth = tower.earth.impedance(image.imag(), std::abs(image.real()), omega);
      for (Index k = 0; k < rows * std::ssize(other->places); ++k) {
        const Complex first = one.places[static_cast<std::size_t>(k % rows)];
        const Complex second = other->places[static_cast<std::size_t>(k / rows)];
        const double distance = first == second ? one.conductor.radius : std::abs(first - second);
        const Index i = row + k % rows;
        const Index j = column + k / rows;
        logarithms(i, j) = logarithms(j, i) =
            std::log(std::abs(first - std::conj(second)) / distance);
        series(i, j) = series(j, i) = earth;
      }
    }
    series.diagonal().segment(row, rows).array() += one.conductor.internal_impedance(omega);
    if (one.phase) incidence.block(row, static_cast<Index>(one.phase.value()), rows, 1).setOnes();
    row += rows;
  }
  series = losses * series + Complex(0, omega * inductance_per_neper) * logarithms;
  const auto reduced_inverse = [&incidence](const MatrixXcd& matrix) -> MatrixXcd {
    return incidence.transpose().lazyProduct(matrix.partialPivLu().solve(incidence).eval());
  };
  MatrixXcd impedance = reduced_inverse(series).inverse();
  MatrixXcd capacitance = full_turn * tower.permittivity * reduced_inverse(logarithms);
  if (tower.is_transposed) {
    transpose(impedance);
    transpose(capacitance);
  }
  return {rows_of(impedance.real()), rows_of(impedance.imag() / omega),
          rows_of(capacitance.real())};
}

}  // namespace

PhaseData constants_of(const Tower& tower, double frequency) {
  return constants_with(tower, frequency, 1);
}

PhaseData front_constants_of(const Tower& tower) {
  return constants_with(tower, tower.frequency, 0);
}

PhaseData circuit_of(const PhaseData& both, std::size_t circuit) {
  if (both.resistance.size() <= 3) return both;
  const auto first = static_cast<Index>(3 * circuit);
  const Eigen::MatrixXd potentials =
      matrix_of(both.capacitance).inverse().block(first, first, 3, 3);
  return {rows_of(matrix_of(both.resistance).block(first, first, 3, 3)),
          rows_of(matrix_of(both.inductance).block(first, first, 3, 3)),
          rows_of(potentials.inverse())};
}

}  // namespace bewley
