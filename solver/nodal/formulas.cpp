#include "solver/nodal/formulas.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

namespace bewley {
namespace {

// The three constants come first, and then a place for the results that are left out.
constexpr std::uint32_t left_out = 3;
constexpr std::uint32_t first_parameter = 4;
// A large mesh needs more products than this. They are not kept, so each case is compiled.
constexpr std::size_t most_products = 2'000'000;

struct Result {
  double value = 0;
  bool is_kept = false;
};

Result sum_of(const Formulas::Product* products, std::size_t count, float tolerance,
              const Coefficients& coefficients) {
  double sum = 0;
  double size = 0;
  for (std::size_t k = 0; k < count; ++k) {
    const double product = coefficients[products[k].first] * coefficients[products[k].second];
    sum += product;
    size += std::abs(product);
  }
  // An overflow is kept, so that it shows in the results.
  return {sum, !(std::abs(sum) < tolerance * size + std::numeric_limits<double>::min())};
}

Result reciprocal_of(double value) { return {1 / value, value != 0 && std::isfinite(value)}; }

}  // namespace

std::vector<double> Coefficients::of(std::span<const Coefficient> coefficients) const {
  std::vector<double> gathered(coefficients.size());
  for (std::size_t k = 0; k < gathered.size(); ++k) gathered[k] = (*this)[coefficients[k]];
  return gathered;
}

Formulas::Formulas(std::span<const double> parameters)
    : compiled_{{0, 1, -1, 0}}, parameters_(parameters.size()) {
  compiled_.values.insert(compiled_.values.end(), parameters.begin(), parameters.end());
}

Coefficient Formulas::parameter(std::size_t index) const {
  const auto coefficient = static_cast<Coefficient>(first_parameter + index);
  return compiled_[coefficient] == 0 ? Coefficient::zero : coefficient;
}

Coefficient Formulas::constant(double value) {
  if (value == 0) return Coefficient::zero;
  if (std::abs(value) == 1) return value > 0 ? Coefficient::one : Coefficient::minus_one;
  compiled_.values.push_back(value);
  return static_cast<Coefficient>(compiled_.values.size() - 1);
}

Coefficient Formulas::record(std::optional<double> value, Operation operation,
                             std::size_t first_product) {
  operation.target = value ? static_cast<std::uint32_t>(compiled_.values.size()) : left_out;
  if (value) compiled_.values.push_back(*value);
  is_recorded_ = is_recorded_ && first_product < most_products;
  if (is_recorded_) {
    operations_.push_back(operation);
  } else {
    operations_.clear();
    products_.clear();
  }
  return value ? static_cast<Coefficient>(operation.target) : Coefficient::zero;
}

Coefficient Formulas::sum(std::span<const Product> products, float tolerance) {
  const std::size_t start = products_.size();
  for (const Product& product : products) {
    if (product.first != Coefficient::zero && product.second != Coefficient::zero)
      products_.push_back(product);
  }
  const auto terms = static_cast<std::uint32_t>(products_.size() - start);
  if (terms == 0) return Coefficient::zero;
  if (const auto [first, second] = products_.back();
      terms == 1 && (first == Coefficient::one || second == Coefficient::one)) {
    products_.pop_back();
    return first == Coefficient::one ? second : first;
  }
  const auto [value, is_kept] = sum_of(&products_[start], terms, tolerance, compiled_);
  return record(is_kept ? std::optional(value) : std::nullopt, {0, terms, tolerance}, start);
}

Coefficient Formulas::sum(Product first, Product second, float tolerance) {
  return sum(std::array{first, second}, tolerance);
}

Coefficient Formulas::product(Coefficient first, Coefficient second) {
  return sum({first, second}, Product{});
}

Coefficient Formulas::scaled(Coefficient value, double factor) {
  return product(value, constant(factor));
}

Coefficient Formulas::reciprocal(Coefficient value) {
  products_.push_back({value});
  const auto [inverse, is_kept] = reciprocal_of(compiled_[value]);
  return record(is_kept ? std::optional(inverse) : std::nullopt, {}, products_.size());
}

std::optional<Coefficients> Formulas::evaluate(std::span<const double> parameters) const {
  if (!is_recorded_) return std::nullopt;
  Coefficients coefficients = compiled_;
  double* const values = coefficients.values.data();
  for (std::size_t k = 0; k < parameters_; ++k) {
    if ((std::exchange(values[first_parameter + k], parameters[k]) == 0) != (parameters[k] == 0))
      return std::nullopt;
  }
  const Product* products = products_.data();
  for (const auto [target, terms, tolerance] : operations_) {
    const auto [value, is_kept] = terms == 0 ? reciprocal_of(coefficients[products->first])
                                             : sum_of(products, terms, tolerance, coefficients);
    if (is_kept == (target == left_out)) return std::nullopt;
    values[target] = value;
    products += std::max(terms, 1U);
  }
  return coefficients;
}

bool Formulas::were_computed_from(const Coefficients& coefficients,
                                  std::span<const double> parameters) const {
  return std::ranges::equal(std::span(coefficients.values).subspan(first_parameter, parameters_),
                            parameters);
}

std::size_t Formulas::bytes() const {
  return compiled_.values.size() * sizeof(double) + operations_.capacity() * sizeof(Operation) +
         products_.capacity() * sizeof(Product);
}

std::span<RowTerm> SparseSum::take() {
  std::uint32_t start = 0;
  for (const std::size_t index : indices_) start += std::exchange(ends_[index], start);
  sorted_.resize(added_.size());
  for (const auto& [index, product] : added_) sorted_[ends_[index]++] = product;
  sums_.clear();
  start = 0;
  for (const std::size_t index : indices_) {
    const std::uint32_t end = std::exchange(ends_[index], 0);
    const Coefficient sum = formulas_->sum(std::span(sorted_).subspan(start, end - start));
    if (sum != Coefficient::zero) sums_.push_back({index, sum});
    start = end;
  }
  indices_.clear();
  added_.clear();
  return sums_;
}

}  // namespace bewley
