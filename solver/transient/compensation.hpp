// Nonlinear branches, by compensation.
//
// The matrix holds a linear branch in the place of each, and so never changes. What the real one
// carries beyond that is its excess, a current source. A step is solved without the excesses, and
// then the circuit's response to them is added. Only the nonlinear branches take part in the
// iteration that finds them:
//
//   drive = drive without excesses - Z excess(drive)
//
// Its unknowns are the waves u = drive + Z(k, k) excess. In those, even an arrester's law is
// gentle, and a branch that is alone in its block is solved at once.
#pragma once

#include <cstddef>
#include <vector>

#include "solver/model/compiled_model.hpp"
#include "solver/transient/bounds.hpp"

namespace bewley {

class Compensation {
 public:
  explicit Compensation(const Companion& companion);

  /// Where the branch is its linear stand-in, so that a step needs no compensation.
  [[nodiscard]] Bounds linear_range(std::size_t branch) const;
  /// Completes a state that was solved and measured without excesses. Refuses if it finds none.
  void apply(const CompiledModel& model, std::vector<double>& state);
  /// Once a step is taken. Returns the inductors that have changed their segment, and the arcs that
  /// have gone out.
  const std::vector<std::size_t>& follow(const std::vector<double>& state);

 private:
  /// A branch at one value of its wave.
  struct Branch {
    double open_circuit_drive = 0;
    double wave = 0;
    double compensation_current = 0;
    double slope = 0;  ///< Of the excess over the wave.
    double residual = 0;
    double change = 0;
    int segment = 0;        ///< At the end of the last step; negative for a negative drive.
    double flash_sign = 0;  ///< Of the drive, while it follows its flashed curve.
  };

  void resolve(std::size_t branch, double impedance);
  /// Returns the sum of the squared residuals, each as a share of its scale.
  double evaluate(const std::vector<double>& impedances);
  void find_newton_changes(const std::vector<double>& impedances);
  void iterate(const std::vector<double>& impedances);

  const Companion* companion_;
  std::vector<Branch> branches_;
  std::vector<std::size_t> changed_;
  std::vector<std::size_t> active_;
  std::vector<double> work_;
};

}  // namespace bewley
