// A circuit, ready to be stepped in one position of its switches. It never changes.
//
//   CompiledStructure   orderings, rows, tape and stride plan, shared by cases of one structure
//   CompiledModel       the numbers of one case, in the order in which the structure uses them
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "solver/lanes/tape.hpp"
#include "solver/strides/stride_plan.hpp"

namespace bewley {

struct CompileOptions {
  bool is_shared = true;       ///< Cases with other values will follow, so formulas are recorded.
  bool allows_strides = true;  ///< They are switched off only to compare them with the tape.
};

struct CompiledStructure {
  /// Refuses a circuit that has no solution with these switches closed.
  CompiledStructure(const Companion& companion, const std::vector<bool>& closed,
                    const CompileOptions& options);

  Formulas formulas;
  Equations equations;
  std::vector<std::size_t> blocks;    ///< As Companion::blocks() gives them.
  std::optional<StridePlan> strides;  ///< Present if strides are faster than the tape.
  Tape tape;                          ///< Empty if only strides are taken.
};

struct CompiledModel {
  CompiledModel(std::shared_ptr<const CompiledStructure> compiled, Coefficients evaluated,
                const Layout& layout);

  [[nodiscard]] const Equations& equations() const { return structure->equations; }
  void apply(const Rows Equations::*stage, std::vector<double>& slots) const {
    (equations().*stage).apply(coefficients, slots);
  }
  /// An estimate of the memory that the model and its structure take.
  [[nodiscard]] std::size_t bytes() const;

  std::shared_ptr<const CompiledStructure> structure;
  Coefficients coefficients;
  std::vector<double> tape_weights;
  StrideValues stride_values;
  /// Per nonlinear branch, what 1 A of compensation current adds to the solved and measured state.
  std::vector<Form> responses;
  std::vector<double> impedances;  ///< The fall of drive [row] per compensation current [column].
};

}  // namespace bewley
