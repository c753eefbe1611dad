#include "solver/phasor/sparse_lu.hpp"

#include <klu.h>

#include <Eigen/SparseCore>

namespace bewley {

struct SparseLu::Factors {
  Eigen::SparseMatrix<double> matrix;
  klu_common settings{};
  klu_symbolic* ordering = nullptr;
  klu_numeric* numbers = nullptr;
};

SparseLu::SparseLu(std::size_t size, std::span<const MatrixEntry<double>> entries)
    : factors_(std::make_unique<Factors>()) {
  auto& [matrix, settings, ordering, numbers] = *factors_;
  std::vector<Eigen::Triplet<double>> triplets;
  triplets.reserve(entries.size());
  for (const auto& [row, column, value] : entries) {
    if (value != 0) triplets.emplace_back(static_cast<int>(row), static_cast<int>(column), value);
  }
  const auto order = static_cast<int>(size);
  matrix.resize(order, order);
  klu_defaults(&settings);
  if (triplets.empty()) return;
  matrix.setFromTriplets(triplets.begin(), triplets.end());
  // COLAMD, which suits a matrix whose pivots leave the diagonal.
  constexpr int column_ordering = 1;
  settings.ordering = column_ordering;
  settings.tol = 0.1;
  ordering = klu_analyze(order, matrix.outerIndexPtr(), matrix.innerIndexPtr(), &settings);
  if (ordering == nullptr) throw std::bad_alloc();
  numbers = klu_factor(matrix.outerIndexPtr(), matrix.innerIndexPtr(), matrix.valuePtr(), ordering,
                       &settings);
}

SparseLu::~SparseLu() {
  klu_free_numeric(&factors_->numbers, &factors_->settings);
  klu_free_symbolic(&factors_->ordering, &factors_->settings);
}

bool SparseLu::is_singular() const {
  return factors_->numbers == nullptr && factors_->matrix.rows() > 0;
}

// A second solution, for the residual of the first, recovers the digits that the pivots lose.
std::vector<double> SparseLu::solve(const std::vector<double>& right_side) const {
  if (right_side.empty()) return {};
  auto& [matrix, settings, ordering, numbers] = *factors_;
  const auto order = static_cast<int>(right_side.size());
  std::vector<double> solution = right_side;
  klu_solve(ordering, numbers, order, 1, solution.data(), &settings);
  Eigen::Map<Eigen::VectorXd> first(solution.data(), order);
  Eigen::VectorXd correction =
      Eigen::Map<const Eigen::VectorXd>(right_side.data(), order) - matrix * first;
  klu_solve(ordering, numbers, order, 1, correction.data(), &settings);
  first += correction;
  return solution;
}

}  // namespace bewley
