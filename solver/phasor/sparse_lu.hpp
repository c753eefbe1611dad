// The LU factors of a real sparse matrix that need not be symmetric, by KLU.
#pragma once

#include <memory>
#include <span>
#include <vector>

namespace bewley {

/// Entries at the same place add up.
template <class Value>
struct MatrixEntry {
  std::size_t row = 0;
  std::size_t column = 0;
  Value value{};
};

class SparseLu {
 public:
  SparseLu(std::size_t size, std::span<const MatrixEntry<double>> entries);
  SparseLu(const SparseLu&) = delete;
  SparseLu& operator=(const SparseLu&) = delete;
  ~SparseLu();

  [[nodiscard]] bool is_singular() const;
  /// The matrix must not be singular.
  [[nodiscard]] std::vector<double> solve(const std::vector<double>& right_side) const;

 private:
  struct Factors;
  std::unique_ptr<Factors> factors_;
};

}  // namespace bewley
