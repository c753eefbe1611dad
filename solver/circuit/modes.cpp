#include "solver/circuit/modes.hpp"

#include <Eigen/Eigenvalues>
#include <array>
#include <cmath>
#include <numbers>
#include <optional>

namespace bewley {
namespace {

// An eigenvalue this far below the largest is zero, apart from rounding error.
constexpr double negligible = 1e-12;

using Eigensolver = Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>;

Eigen::MatrixXd to_eigen(const Matrix& matrix) {
  const auto size = static_cast<Eigen::Index>(matrix.size());
  Eigen::MatrixXd converted(size, size);
  Eigen::Index row = 0;
  for (const std::vector<double>& values : matrix) {
    converted.row(row++) = Eigen::RowVectorXd::Map(values.data(), size);
  }
  return converted;
}

std::vector<double> tidied(const Eigen::VectorXd& shares) {
  const Eigen::VectorXd tidy = (shares.array().abs() > negligible).select(shares, 0);
  return {tidy.begin(), tidy.end()};
}

// Scaling each direction by the root of a passive blend of R and L makes that blend the identity,
// so the eigenvectors of the other scaled matrix make both diagonal. A direction in which both
// vanish is an ideal transformer.
std::optional<Eigen::MatrixXd> common_directions(const Eigen::MatrixXd& blend,
                                                 const Eigen::MatrixXd& other) {
  const Eigensolver sum(blend);
  const Eigen::Index rank = (sum.eigenvalues().array() > negligible).count();
  Eigen::MatrixXd shares = sum.eigenvectors();
  constexpr double rounding = 1e-9;
  if (sum.eigenvalues()[0] < -rounding ||
      (other * shares.leftCols(blend.cols() - rank)).norm() > std::sqrt(rounding))
    return std::nullopt;
  if (rank > 0) {
    const Eigen::MatrixXd scaled =
        shares.rightCols(rank) *
        sum.eigenvalues().tail(rank).cwiseSqrt().cwiseInverse().asDiagonal();
    shares.rightCols(rank) =
        scaled * Eigensolver(scaled.transpose() * other * scaled).eigenvectors();
  }
  return shares;
}

std::vector<SeriesMode> modes_of(const Eigen::MatrixXd& r, const Eigen::MatrixXd& l) {
  const auto normalised = [](const Eigen::MatrixXd& matrix) -> Eigen::MatrixXd {
    return matrix / (matrix.norm() > 0 ? matrix.norm() : 1);
  };
  std::optional<Eigen::MatrixXd> shares =
      common_directions(normalised(r) + normalised(l), normalised(l));
  if (!shares) shares = common_directions(normalised(l), normalised(r));
  if (!shares) shares = common_directions(normalised(r), normalised(l));
  if (!shares && r.norm() * l.norm() == 0) shares = Eigensolver(r + l).eigenvectors();
  std::vector<SeriesMode> modes;
  for (Eigen::Index k = 0; shares && k < shares->cols(); ++k) {
    const Eigen::VectorXd share = shares->col(k).normalized();
    const auto modal = [&share](const Eigen::MatrixXd& matrix) {
      const double value = share.dot(matrix * share);
      const Eigen::VectorXd sizes = share.cwiseAbs();
      return std::abs(value) > negligible * sizes.dot(matrix.cwiseAbs() * sizes) ? value : 0;
    };
    modes.push_back({tidied(share), modal(r), modal(l)});
  }
  return modes;
}

}  // namespace

Port modal_port(std::span<const Port> conductors, std::span<const double> shares) {
  Port port;
  port.reserve(conductors.size() * conductors[0].size());
  for (std::size_t k = 0; k < conductors.size(); ++k) add_scaled(port, conductors[k], shares[k]);
  return port;
}

std::vector<Port> balanced_modes(std::span<const Port> conductors) {
  if (conductors.size() == 1) return {conductors[0]};
  constexpr double third = std::numbers::inv_sqrt3;
  constexpr double half = 1 / std::numbers::sqrt2;
  constexpr double sixth = third * half;
  constexpr std::array<std::array<double, 3>, 3> clarke{
      {{2 * sixth, -sixth, -sixth}, {0, half, -half}, {third, third, third}}};
  std::vector<Port> modes;
  modes.reserve(clarke.size());
  for (const auto& shares : clarke) modes.push_back(modal_port(conductors, shares));
  return modes;
}

bool is_passive(const Matrix& matrix) {
  const Eigen::VectorXd values = Eigensolver(to_eigen(matrix)).eigenvalues();
  return values.minCoeff() >= -negligible * values.maxCoeff();
}

bool is_definite(const Matrix& matrix) {
  const Eigen::VectorXd values = Eigensolver(to_eigen(matrix)).eigenvalues();
  return values.minCoeff() > negligible * values.cwiseAbs().maxCoeff();
}

std::vector<SeriesMode> series_modes(const Matrix& resistance, const Matrix& inductance) {
  return modes_of(to_eigen(resistance), to_eigen(inductance));
}

// No current flows in a direction that A does not reach.
std::vector<SeriesMode> inverse_series_modes(const Matrix& resistance,
                                             const Matrix& inverse_inductance) {
  const Eigensolver inverse(to_eigen(inverse_inductance));
  const Eigen::VectorXd& values = inverse.eigenvalues();
  constexpr double printed_rounding = 1e-10;
  std::vector<Eigen::Index> reached;
  for (Eigen::Index k = 0; k < values.size(); ++k) {
    if (std::abs(values[k]) > printed_rounding * values.cwiseAbs().maxCoeff()) reached.push_back(k);
  }
  if (reached.empty()) return {};
  const Eigen::MatrixXd basis = inverse.eigenvectors()(Eigen::all, reached);
  const Eigen::VectorXd inductances = values(reached).cwiseInverse();
  std::vector<SeriesMode> modes =
      modes_of(basis.transpose() * to_eigen(resistance) * basis, inductances.asDiagonal());
  for (SeriesMode& mode : modes) {
    const Eigen::VectorXd shares = basis * Eigen::VectorXd::Map(mode.shares.data(), basis.cols());
    mode.shares = tidied(shares);
  }
  return modes;
}

Matrix balanced_shares(std::size_t conductors) {
  Matrix shares{std::vector(conductors, 1 / std::sqrt(static_cast<double>(conductors)))};
  for (std::size_t k = 1; k < conductors; ++k) {
    const double share = 1 / std::sqrt(static_cast<double>(k * (k + 1)));
    std::vector<double>& mode = shares.emplace_back(k, share);
    mode.push_back(-share * static_cast<double>(k));
    mode.resize(conductors);
  }
  return shares;
}

// The modal currents t solve L t = lambda P t, with the potential coefficients P = 1 / C.
std::vector<LineMode> line_modes(const Matrix& resistance, const Matrix& inductance,
                                 const Matrix& capacitance) {
  const Eigen::MatrixXd r = to_eigen(resistance);
  const Eigen::MatrixXd l = to_eigen(inductance);
  const Eigen::MatrixXd potential = to_eigen(capacitance).inverse();
  const Eigen::GeneralizedSelfAdjointEigenSolver<Eigen::MatrixXd> solver(l, potential);
  std::vector<LineMode> modes;
  for (Eigen::Index k = 0; k < l.cols(); ++k) {
    const Eigen::VectorXd share = solver.eigenvectors().col(k).normalized();
    modes.push_back({tidied(share), share.dot(r * share), share.dot(l * share),
                     1 / share.dot(potential * share)});
  }
  return modes;
}

// Scaled by the modes' own resistances, the modal matrix has a diagonal of ones. Its least
// eigenvalue is the fraction of those resistances that the modes can keep.
std::vector<SeriesMode> take_coupled_loss(std::vector<LineMode>& modes, const Matrix& resistance) {
  Matrix rows;
  std::vector<double> own;
  for (const LineMode& mode : modes) {
    rows.push_back(mode.shares);
    own.push_back(mode.resistance);
  }
  const Eigen::MatrixXd shares = to_eigen(rows).transpose();
  const Eigen::VectorXd diagonal = Eigen::VectorXd::Map(own.data(), shares.cols());
  if (diagonal.maxCoeff() <= 0) return {};
  Eigen::MatrixXd modal = shares.transpose() * to_eigen(resistance) * shares;
  modal.diagonal() = diagonal;
  const Eigen::VectorXd scale =
      diagonal.cwiseMax(negligible * diagonal.maxCoeff()).cwiseSqrt().cwiseInverse();
  const double least =
      Eigensolver(scale.asDiagonal() * modal * scale.asDiagonal()).eigenvalues()[0];
  constexpr double uncoupled = 1e-6;
  if (least > 1 - uncoupled) return {};
  constexpr double margin = 1.1;  // Keeps the resistors' matrix well away from singular.
  const double kept = std::max(0.0, 1 - margin * (1 - least));
  for (LineMode& mode : modes) mode.resistance *= kept;
  if (least < 0) modal /= margin * (1 - least);
  modal.diagonal() = (1 - kept) * diagonal;
  const Eigen::MatrixXd inverse = shares.inverse();
  return modes_of(inverse.transpose() * modal * inverse, 0 * modal);
}

}  // namespace bewley
