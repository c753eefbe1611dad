// Integrates a Residual from one event to the next, with IDA (Hindmarsh et al., "SUNDIALS: Suite of
// nonlinear and differential/algebraic equation solvers", ACM Trans. Math. Softw. 31(3), 2005).
#pragma once

#include <functional>
#include <memory>

#include "solver/dae/residual.hpp"

namespace bewley {

/// A function that is positive until its event is due.
using RootFunction = std::function<double(std::span<const double> values)>;

struct Accuracy {
  double tolerance = 0;
  std::vector<double> scales;  ///< Per variable, its peak so far; errors are relative to it.
};

class Integrator {
 public:
  /// The arguments must outlive this object. It advances `moment`, which must be consistent, and
  /// raises the scales in `accuracy`.
  Integrator(const Residual& residual, const std::vector<RootFunction>& watches, Moment& moment,
             Accuracy& accuracy, double first_step);
  Integrator(const Integrator&) = delete;
  Integrator& operator=(const Integrator&) = delete;
  ~Integrator();

  /// Takes one step, which ends at `limit` or before. Returns whether it ends at the zero of a root
  /// function. Refuses if no step succeeds.
  bool step(double limit);
  /// `time` must lie within the last step.
  [[nodiscard]] std::span<const double> values_at(double time);

 private:
  struct Session;
  std::unique_ptr<Session> session_;
};

}  // namespace bewley
