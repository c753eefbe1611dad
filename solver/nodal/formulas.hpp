// How the coefficients of a circuit's equations follow from the circuit's values.
//
// The first case of a structure is compiled through this class, which computes each coefficient and
// records the arithmetic. A later case only evaluates the recorded formulas with its own values.
//
// Compiling leaves out every coefficient that is zero, or that is only the rounding error of a
// cancellation. Evaluating repeats each of these decisions, and fails if one comes out differently.
// Equal values, as in the three phases, are computed once, and their equality is checked too.
// A case therefore gets the same coefficients, to the last bit, whichever case was compiled first.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace bewley {

/// The number of one value among `Coefficients`.
enum class Coefficient : std::uint32_t { zero, one, minus_one };

struct Coefficients {
  std::vector<double> values;

  [[nodiscard]] double operator[](Coefficient coefficient) const {
    return values[static_cast<std::size_t>(coefficient)];
  }
  [[nodiscard]] std::vector<double> of(std::span<const Coefficient> coefficients) const;
  /// Whether they were computed from these parameters.
  [[nodiscard]] bool are_of(std::span<const double> parameters) const;
};

class Formulas {
 public:
  struct Product {
    Coefficient first = Coefficient::zero;
    Coefficient second = Coefficient::one;
    friend bool operator==(const Product&, const Product&) = default;
  };

  /// A sum below this share of the size of its terms has fewer than three correct digits.
  static constexpr float rounding = 1e-13F;

  /// Without `records`, it only computes the coefficients, and evaluate() always fails.
  Formulas(std::span<const double> parameters, bool records);

  [[nodiscard]] Coefficient parameter(std::size_t index) const { return parameters_[index]; }
  [[nodiscard]] Coefficient constant(double value);
  /// Returns `zero` if the sum is less than `tolerance` times the size of its terms.
  [[nodiscard]] Coefficient sum(std::span<const Product> products, float tolerance = rounding);
  [[nodiscard]] Coefficient sum(Product first, Product second, float tolerance = rounding);
  [[nodiscard]] Coefficient product(Coefficient first, Coefficient second);
  [[nodiscard]] Coefficient scaled(Coefficient value, double factor);
  /// Returns `zero` if the value is zero or is not finite.
  [[nodiscard]] Coefficient reciprocal(Coefficient value);

  /// Ends the recording, and returns the coefficients of the case that was compiled.
  [[nodiscard]] Coefficients finish();

  /// The coefficients for other parameters, unless those would be compiled differently.
  [[nodiscard]] std::optional<Coefficients> evaluate(std::span<const double> parameters) const;
  [[nodiscard]] std::size_t bytes() const;

 private:
  struct Operation {
    std::uint32_t target = 0;
    std::uint32_t terms = 0;  ///< Zero means a reciprocal, whose operand is one product.
    float tolerance = 0;
  };

  /// A recent operation, by its position and that of its first product.
  struct Recent {
    std::uint32_t operation = 0;
    std::uint32_t first_product = 0;
  };

  /// Computes the operation whose products are the last ones, unless a recent operation is the
  /// same.
  Coefficient record(Operation operation);
  void sort_operations();
  /// Returns `coefficient`, or a recent one with the same value and of the same kind.
  Coefficient share(Coefficient coefficient, std::vector<Coefficient>& recent) const;

  Coefficients compiled_;
  std::vector<Coefficient> parameters_;
  std::vector<Operation> operations_;
  std::vector<Product> products_;
  bool is_recorded_;
  // These two are tables by hash, in which a newer entry replaces an older one.
  std::vector<Recent> recent_operations_;
  std::vector<Coefficient> recent_constants_;
};

/// One term of a row: `weight` times the value in slot `index`.
struct RowTerm {
  std::size_t index = 0;
  Coefficient weight = Coefficient::zero;
};

/// Collects products by index, and then sums those of each index.
class SparseSum {
 public:
  SparseSum(Formulas& formulas, std::size_t indices) : formulas_(&formulas), ends_(indices) {}

  void add(std::size_t index, Coefficient first, Coefficient second) {
    if (ends_[index]++ == 0) indices_.push_back(index);
    added_.push_back({index, {first, second}});
  }
  /// The sums that are not zero, in the order of their first products. They are valid until the
  /// next call, and the collection is empty again.
  [[nodiscard]] std::span<RowTerm> take(float tolerance = Formulas::rounding);

 private:
  Formulas* formulas_;
  std::vector<std::uint32_t> ends_;  ///< Per index: a count of products, and then their position.
  std::vector<std::size_t> indices_;
  std::vector<std::pair<std::size_t, Formulas::Product>> added_;
  std::vector<Formulas::Product> sorted_;
  std::vector<RowTerm> sums_;
};

}  // namespace bewley
