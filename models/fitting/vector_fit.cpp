#include "models/fitting/vector_fit.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/QR>
#include <algorithm>
#include <cmath>

#include "records/base/constants.hpp"

namespace bewley {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

std::size_t order_of(const Poles& poles) {
  std::size_t order = 0;
  for (const Complex pole : poles) order += pole.imag() == 0 ? 1 : 2;
  return order;
}

// A column for each real coefficient, the constant's last. A sample has a row for its real part,
// and one for its imaginary part.
MatrixXd basis_of(const Poles& poles, std::span<const double> frequencies) {
  MatrixXd basis(2 * std::ssize(frequencies), static_cast<Index>(order_of(poles)) + 1);
  Index row = 0;
  for (const double frequency : frequencies) {
    Index column = 0;
    const auto put = [&](Complex value) {
      basis(row, column) = value.real();
      basis(row + 1, column++) = value.imag();
    };
    const auto fraction = [frequency](Complex pole) {
      const Complex distance = Complex(0, frequency) - pole;
      return std::conj(distance) / std::norm(distance);
    };
    for (const Complex pole : poles) {
      if (pole.imag() == 0) {
        put(fraction(pole));
      } else {
        put(fraction(pole) + fraction(std::conj(pole)));
        put(Complex(0, 1) * (fraction(pole) - fraction(std::conj(pole))));
      }
    }
    put(1);
    row += 2;
  }
  return basis;
}

VectorXd row_weights(std::span<const double> weights) {
  VectorXd rows(2 * std::ssize(weights));
  for (Index k = 0; k < rows.size(); ++k) rows[k] = weights[static_cast<std::size_t>(k / 2)];
  return rows;
}

// The equations  fit = sigma * values, after the fit's own coefficients are eliminated by QR.
MatrixXd sigma_equations(const MatrixXd& basis, const Response& response) {
  const Index size = basis.cols();
  MatrixXd both(basis.rows(), 2 * size);
  both.leftCols(size) = basis;
  Index row = 0;
  for (const Complex value : response.values) {
    both.row(row).tail(size) = value.real() * basis.row(row) - value.imag() * basis.row(row + 1);
    both.row(row + 1).tail(size) =
        value.imag() * basis.row(row) + value.real() * basis.row(row + 1);
    row += 2;
  }
  both = row_weights(response.weights).asDiagonal() * both;
  const Eigen::HouseholderQR<MatrixXd> factors(both);
  return factors.matrixQR().block(size, size, size, size).triangularView<Eigen::Upper>();
}

// The zeros of sigma. The poles may span twelve decades, so each state is scaled to keep the small
// poles from being lost in the rounding errors of the large ones.
Eigen::VectorXcd zeros_of(const Poles& poles, const VectorXd& sigma) {
  const Index order = sigma.size() - 1;
  MatrixXd system = MatrixXd::Zero(order, order);
  VectorXd inputs = VectorXd::Zero(order);
  VectorXd scales(order);
  Index k = order;
  VectorXd outputs(order);
  Index coefficient = 0;
  for (const Complex pole : poles) {  // The QR algorithm works best with the largest pole first.
    const Index size = pole.imag() == 0 ? 1 : 2;
    k -= size;
    system.diagonal().segment(k, size).setConstant(pole.real());
    if (size == 2) system(k + 1, k) = -(system(k, k + 1) = pole.imag());
    inputs[k] = static_cast<double>(size);
    scales.segment(k, size).setConstant(std::sqrt(std::abs(pole)));
    outputs.segment(k, size) = sigma.segment(coefficient, size) / sigma[order];
    coefficient += size;
  }
  system -= inputs.cwiseProduct(scales) * outputs.cwiseQuotient(scales).transpose();
  return Eigen::EigenSolver<MatrixXd>(system, false).eigenvalues();
}

Poles constrained_poles(const Eigen::VectorXcd& zeros, std::span<const double> frequencies,
                        bool must_be_real) {
  // The samples cannot show the error of a pole far outside their range, or of a sharp resonance.
  constexpr double range_margin = 3;
  constexpr double min_damping = 0.2;
  Poles poles;
  const auto add = [&](Complex pole) {
    const double size = std::abs(pole);
    poles.push_back(size > 0 ? pole * (std::clamp(size, frequencies.front() / range_margin,
                                                  frequencies.back() * range_margin) /
                                       size)
                             : -frequencies.front());
  };
  for (const Complex zero : zeros) {
    if (zero.imag() < 0) continue;
    if (zero.imag() > 0 && must_be_real) {
      const double split_ratio = 1 + zero.imag() / std::abs(zero);
      add(-std::abs(zero) * split_ratio);
      add(-std::abs(zero) / split_ratio);
    } else {
      add({-std::max(std::abs(zero.real()), min_damping * zero.imag()), zero.imag()});
    }
  }
  std::ranges::sort(poles, {}, [](Complex pole) { return std::abs(pole); });
  constexpr double min_pole_ratio = 1.01;  // Closer poles would have huge residues that cancel.
  for (std::size_t k = 1; k < poles.size(); ++k) {
    if (std::abs(poles[k] / poles[k - 1] - 1.0) < min_pole_ratio - 1)
      poles[k] *= min_pole_ratio * std::abs(poles[k - 1] / poles[k]);
  }
  return poles;
}

}  // namespace

Poles spread_poles(double lowest, double highest, std::size_t count) {
  Poles poles;
  for (std::size_t k = 0; k < count; ++k) {
    const double share = (static_cast<double>(k) + 0.5) / static_cast<double>(count);
    poles.emplace_back(-lowest * std::pow(highest / lowest, share));
  }
  return poles;
}

Poles relocate(const Poles& poles, std::span<const double> frequencies,
               std::span<const Response> responses, bool must_be_real) {
  const MatrixXd basis = basis_of(poles, frequencies);
  const Index size = basis.cols();
  MatrixXd equations(size * std::ssize(responses) + 1, size);
  Index row = 0;
  for (const Response& response : responses) {
    equations.middleRows(row, size) = sigma_equations(basis, response);
    row += size;
  }
  // The relaxed constraint: the mean of Re(sigma) is 1. This only excludes the solution sigma = 0.
  const double weight = equations.col(size - 1).head(row).norm() + 1e-12;
  equations.row(row).setZero();
  for (Index k = 0; k < basis.rows(); k += 2) equations.row(row) += basis.row(k);
  equations.row(row) *= weight / static_cast<double>(frequencies.size());
  const VectorXd scales = (equations.colwise().norm().array() + 1e-300).inverse();
  const VectorXd known = weight * VectorXd::Unit(row + 1, row);
  equations *= scales.asDiagonal();
  const VectorXd sigma =
      scales.cwiseProduct(Eigen::HouseholderQR<MatrixXd>(equations).solve(known));
  constexpr double least_constant = 1e-12;
  if (!sigma.allFinite() || std::abs(sigma[size - 1]) < least_constant) return poles;
  const Eigen::VectorXcd zeros = zeros_of(poles, sigma);
  return zeros.allFinite() ? constrained_poles(zeros, frequencies, must_be_real) : poles;
}

ResidueFit::ResidueFit(Poles poles, std::span<const double> frequencies,
                       std::span<const double> weights)
    : poles_(std::move(poles)) {
  const VectorXd rows = row_weights(weights);
  const MatrixXd weighted = rows.asDiagonal() * basis_of(poles_, frequencies);
  const Eigen::HouseholderQR<MatrixXd> factors(weighted);
  MatrixXd basis = MatrixXd::Identity(weighted.rows(), weighted.cols());
  basis.applyOnTheLeft(factors.householderQ());
  basis = rows.asDiagonal() * basis;
  const MatrixXd triangle = factors.matrixQR().topRows(weighted.cols());
  basis_.assign(basis.data(), basis.data() + basis.size());
  triangle_.assign(triangle.data(), triangle.data() + triangle.size());
}

Rational ResidueFit::fit(const Spectrum& values) const {
  const Index size = static_cast<Index>(order_of(poles_)) + 1;
  const Index rows = 2 * std::ssize(values);
  // Copies have the same memory alignment in every thread, so Eigen sums them in the same order.
  const VectorXd parts = VectorXd::Map(reinterpret_cast<const double*>(values.data()), rows);
  const MatrixXd triangle = MatrixXd::Map(triangle_.data(), size, size);
  VectorXd coefficients = MatrixXd::Map(basis_.data(), rows, size).transpose() * parts;
  coefficients = triangle.triangularView<Eigen::Upper>().solve(coefficients).eval();
  Rational function{coefficients[size - 1]};
  Index k = 0;
  for (const Complex pole : poles_) {
    Complex residue = coefficients[k++];
    if (pole.imag() != 0) residue.imag(coefficients[k++]);
    function.fractions.push_back({pole, residue});
  }
  return function;
}

PoleTable::PoleTable(const Poles& poles, std::span<const double> frequencies)
    : samples_(frequencies.size()) {
  const MatrixXd basis = basis_of(poles, frequencies);
  basis_.assign(basis.data(), basis.data() + basis.size());
}

Spectrum PoleTable::values(const Rational& function) const {
  Spectrum sums(samples_);
  const double* column = basis_.data();
  const auto add = [&](double coefficient) {
    for (Complex& sum : sums) {
      sum += coefficient * Complex(column[0], column[1]);
      column += 2;
    }
  };
  for (const auto& [pole, residue] : function.fractions) {
    add(residue.real());
    if (pole.imag() != 0) add(residue.imag());
  }
  add(function.constant);
  return sums;
}

}  // namespace bewley
