#include "solver/nodal/formulas.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <utility>

namespace bewley {
namespace {

// The three constants come first, and then a place for the results that are left out.
constexpr std::uint32_t left_out = 3;
constexpr std::uint32_t first_parameter = 4;
// A large network needs more products than this. They are not kept, so each case is compiled.
constexpr std::size_t most_products = 500'000;

constexpr unsigned table_bits = 13;

std::uint64_t mix(std::uint64_t hash, std::uint64_t word) {
  return (std::rotl(hash, 23) ^ word) * 0x9E3779B97F4A7C15;
}
std::size_t table_place(std::uint64_t hash) { return hash >> (64 - table_bits); }

struct Result {
  double value = 0;
  bool is_kept = false;
};

// The sum of `count` products. If there are none, the reciprocal of the first operand.
inline Result compute(const Formulas::Product* products, std::size_t count, float tolerance,
                      const Coefficients& coefficients) {
  if (count == 0) {
    const double value = coefficients[products->first];
    return {1 / value, value != 0 && std::isfinite(value)};
  }
  double sum = coefficients[products->first] * coefficients[products->second];
  double size = std::abs(sum);
  for (std::size_t k = 1; k < count; ++k) {
    const double product = coefficients[products[k].first] * coefficients[products[k].second];
    sum += product;
    size += std::abs(product);
  }
  // An overflow is kept, so that it shows in the results.
  return {sum, !(std::abs(sum) < tolerance * size + std::numeric_limits<double>::min())};
}

}  // namespace

std::vector<double> Coefficients::of(std::span<const Coefficient> coefficients) const {
  std::vector<double> gathered(coefficients.size());
  for (std::size_t k = 0; k < gathered.size(); ++k) gathered[k] = (*this)[coefficients[k]];
  return gathered;
}

Formulas::Formulas(std::span<const double> parameters, bool records)
    : compiled_{{0, 1, -1, 0}},
      is_recorded_(records),
      recent_operations_(records ? 1U << table_bits : 0),
      recent_constants_(1U << table_bits) {
  compiled_.values.insert(compiled_.values.end(), parameters.begin(), parameters.end());
  std::vector<Coefficient> recent(1U << table_bits);
  for (std::size_t k = 0; k < parameters.size(); ++k) {
    parameters_.push_back(parameters[k] == 0
                              ? Coefficient::zero
                              : share(static_cast<Coefficient>(first_parameter + k), recent));
  }
}

Coefficient Formulas::share(Coefficient coefficient, std::vector<Coefficient>& recent) const {
  const double value = compiled_[coefficient];
  Coefficient& known = recent[table_place(mix(0, std::bit_cast<std::uint64_t>(value)))];
  if (compiled_[known] != value) known = coefficient;
  return known;
}

Coefficient Formulas::constant(double value) {
  if (value == 0) return Coefficient::zero;
  if (std::abs(value) == 1) return value > 0 ? Coefficient::one : Coefficient::minus_one;
  const auto added = static_cast<Coefficient>(compiled_.values.size());
  compiled_.values.push_back(value);
  const Coefficient shared = share(added, recent_constants_);
  if (shared != added) compiled_.values.pop_back();
  return shared;
}

Coefficient Formulas::record(Operation operation) {
  const auto result_of = [](const Operation& done) {
    return done.target == left_out ? Coefficient::zero : static_cast<Coefficient>(done.target);
  };
  const std::span<const Product> operands =
      std::span(products_).last(std::max(operation.terms, 1U));
  const auto start = static_cast<std::uint32_t>(products_.size() - operands.size());
  std::uint64_t hash = operation.terms;
  for (std::size_t k = 0; k < operands.size() && is_recorded_; ++k)
    hash = mix(hash, std::bit_cast<std::uint64_t>(operands[k]));
  Recent unused;
  Recent& recent = is_recorded_ ? recent_operations_[table_place(hash)] : unused;
  if (recent.operation < operations_.size()) {
    const Operation& known = operations_[recent.operation];
    if (known.terms == operation.terms && known.tolerance == operation.tolerance &&
        std::equal(operands.begin(), operands.end(), &products_[recent.first_product])) {
      products_.resize(start);
      return result_of(known);
    }
  }
  const auto [value, is_kept] =
      compute(operands.data(), operation.terms, operation.tolerance, compiled_);
  operation.target = is_kept ? static_cast<std::uint32_t>(compiled_.values.size()) : left_out;
  if (is_kept) compiled_.values.push_back(value);
  recent = {static_cast<std::uint32_t>(operations_.size()), start};
  operations_.push_back(operation);
  is_recorded_ = is_recorded_ && start < most_products;
  if (!is_recorded_) {
    operations_.clear();
    products_.clear();
  }
  return result_of(operation);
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
  return record({0, terms, tolerance});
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
  return record({});
}

// Sorts the operations by their depth in the calculation, and then by their number of terms.
// Neighbours are then independent and equally long, so the processor can overlap them.
void Formulas::sort_operations() {
  std::vector<std::uint32_t> levels(is_recorded_ ? compiled_.values.size() : 0);
  std::vector<std::array<std::uint32_t, 4>> order;  // Level, terms, operation, first product.
  order.reserve(operations_.size());
  std::uint32_t next = 0;
  for (const Operation& operation : operations_) {
    auto& [level, terms, number, start] = order.emplace_back(
        std::array{0U, operation.terms, static_cast<std::uint32_t>(order.size()), next});
    for (; next < start + std::max(terms, 1U); ++next) {
      level = std::max({level, levels[static_cast<std::size_t>(products_[next].first)],
                        levels[static_cast<std::size_t>(products_[next].second)]});
    }
    levels[operation.target] = level + 1;
  }
  std::ranges::sort(order);
  const std::vector<Operation> operations = std::exchange(operations_, {});
  const std::vector<Product> products = std::exchange(products_, {});
  operations_.reserve(operations.size());
  products_.reserve(products.size());
  for (const auto& [level, terms, number, start] : order) {
    operations_.push_back(operations[number]);
    std::copy_n(&products[start], std::max(terms, 1U), std::back_inserter(products_));
  }
}

Coefficients Formulas::finish() {
  recent_operations_ = std::vector<Recent>();
  recent_constants_ = std::vector<Coefficient>();
  constexpr std::size_t most_sorted = 20'000;  // Sorting more costs more than a few cases gain.
  if (operations_.size() <= most_sorted) sort_operations();
  return is_recorded_ ? compiled_ : std::exchange(compiled_, {});
}

std::optional<Coefficients> Formulas::evaluate(std::span<const double> parameters) const {
  if (!is_recorded_) return std::nullopt;
  Coefficients coefficients = compiled_;
  double* const values = coefficients.values.data();
  std::ranges::copy(parameters, values + first_parameter);
  for (std::size_t k = 0; k < parameters.size(); ++k) {
    if (coefficients[parameters_[k]] != parameters[k]) return std::nullopt;
    if (parameters[k] == 0 && parameters_[k] != Coefficient::zero) return std::nullopt;
  }
  const Product* products = products_.data();
  bool differs = false;
  auto next = operations_.begin();
  // With the number of terms as a constant, the compiler unrolls the sums of a run of operations.
  const auto compute_run = [&](auto terms) {
    for (; next != operations_.end() && next->terms == terms; ++next) {
      const auto [value, is_kept] = compute(products, terms, next->tolerance, coefficients);
      differs |= is_kept == (next->target == left_out);
      values[next->target] = value;
      products += std::max<std::size_t>(terms, 1);
    }
  };
  while (next != operations_.end() && !differs) {
    compute_run(std::integral_constant<std::size_t, 1>());
    compute_run(std::integral_constant<std::size_t, 2>());
    compute_run(std::integral_constant<std::size_t, 3>());
    if (next != operations_.end()) compute_run(next->terms);
  }
  if (differs) return std::nullopt;
  return coefficients;
}

bool Coefficients::are_of(std::span<const double> parameters) const {
  return std::ranges::equal(std::span(values).subspan(first_parameter, parameters.size()),
                            parameters);
}

std::size_t Formulas::bytes() const {
  return compiled_.values.size() * sizeof(double) + operations_.capacity() * sizeof(Operation) +
         products_.capacity() * sizeof(Product);
}

std::span<RowTerm> SparseSum::take(float tolerance) {
  std::uint32_t start = 0;
  for (const std::size_t index : indices_) start += std::exchange(ends_[index], start);
  sorted_.resize(added_.size());
  for (const auto& [index, product] : added_) sorted_[ends_[index]++] = product;
  sums_.clear();
  start = 0;
  for (const std::size_t index : indices_) {
    const std::uint32_t end = std::exchange(ends_[index], 0);
    const Coefficient sum =
        formulas_->sum(std::span(sorted_).subspan(start, end - start), tolerance);
    if (sum != Coefficient::zero) sums_.push_back({index, sum});
    start = end;
  }
  indices_.clear();
  added_.clear();
  return sums_;
}

}  // namespace bewley
