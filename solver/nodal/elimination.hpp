// Removes unknowns by exact linear constraints, such as a closed switch's v(a) - v(b) = 0.
#pragma once

#include <cstddef>
#include <vector>

#include "solver/circuit/circuit.hpp"

namespace bewley {

/// Indices below `variables` are unknowns. Any higher index is a symbol, which is never solved for.
class Elimination {
 public:
  /// One of the first `preferred` unknowns is eliminated wherever that is possible.
  Elimination(std::size_t variables, std::size_t preferred);

  /// Imposes `form` = 0. Returns an empty form if that eliminates an unknown. Otherwise the earlier
  /// constraints already fix `form`, and its remaining symbols are returned.
  Form impose(const Form& form);

  [[nodiscard]] bool is_free(std::size_t variable) const { return !variables_[variable].solved; }
  /// A variable that is not free, in terms of free ones and symbols.
  [[nodiscard]] const Form& value(std::size_t variable) const { return variables_[variable].value; }
  /// `form` in terms of free variables and symbols.
  [[nodiscard]] Form reduce(const Form& form) const;

 private:
  struct Variable {
    bool solved = false;
    Form value;
    std::vector<std::size_t> users;  ///< Solved variables whose value may hold this one.
  };

  [[nodiscard]] const Term* choose_pivot(const Form& form) const;
  void note_user(std::size_t user, const Form& value);

  std::vector<Variable> variables_;
  std::size_t preferred_;
};

}  // namespace bewley
