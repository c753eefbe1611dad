#include "solver/nodal/elimination.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

namespace bewley {

Elimination::Elimination(std::size_t variables, std::size_t preferred)
    : variables_(variables), preferred_(preferred) {}

Form Elimination::reduce(const Form& form) const {
  Form reduced;
  reduced.reserve(form.size());
  const auto is_solved = [this](const Term& term) {
    return term.index < variables_.size() && variables_[term.index].solved;
  };
  for (const Term& term : form) {
    if (!is_solved(term)) reduced.push_back(term);
  }
  for (const Term& term : form) {
    if (is_solved(term)) add_scaled(reduced, value(term.index), term.weight);
  }
  return reduced;
}

// The pivot is the unknown that the fewest others depend on, which keeps the substitution short.
// Weights count only if they differ hugely, so cases with other values get the same equations.
const Term* Elimination::choose_pivot(const Form& form) const {
  constexpr double smallest_pivot = 1e-4;
  double largest = 0;
  for (const Term& term : form) {
    if (term.index < variables_.size()) largest = std::max(largest, std::abs(term.weight));
  }
  const auto cost = [&](const Term& term) {
    return std::tuple(std::abs(term.weight) < smallest_pivot * largest, term.index >= preferred_,
                      variables_[term.index].users.size());
  };
  const Term* pivot = nullptr;
  for (const Term& term : form) {
    if (term.index >= variables_.size()) continue;
    if (pivot == nullptr || cost(term) <= cost(*pivot)) pivot = &term;
  }
  return pivot;
}

void Elimination::note_user(std::size_t user, const Form& value) {
  for (const Term& term : value) {
    if (term.index < variables_.size()) variables_[term.index].users.push_back(user);
  }
}

Form Elimination::impose(const Form& form) {
  Form reduced = reduce(form);
  const Term* const chosen = choose_pivot(reduced);
  if (chosen == nullptr) return reduced;

  const Term pivot = *chosen;
  const auto is_pivot = [&pivot](const Term& term) { return term.index == pivot.index; };
  std::erase_if(reduced, is_pivot);
  for (Term& term : reduced) term.weight /= -pivot.weight;

  Variable& variable = variables_[pivot.index];
  for (const std::size_t user : std::exchange(variable.users, {})) {
    Form& value = variables_[user].value;
    const auto use = std::find_if(value.begin(), value.end(), is_pivot);
    if (use == value.end()) continue;
    const double weight = use->weight;
    value.erase(use);
    add_scaled(value, reduced, weight);
    note_user(user, reduced);
  }
  note_user(pivot.index, reduced);
  variable.solved = true;
  variable.value = std::move(reduced);
  return {};
}

}  // namespace bewley
