// SUNDIALS' IDA at work on a Residual, from one event to the next.
#pragma once

#include <functional>
#include <memory>

#include "solver/dae/residual.hpp"

namespace bewley {

/// Positive for as long as no event is due.
using RootFunction = std::function<double(std::span<const double> values)>;

struct Accuracy {
  double tolerance = 0;
  std::vector<double>
      scales;  ///< Per variable, the largest size so far, which its error is a share of.
};

class Integrator {
 public:
  /// All must outlive it. It moves `moment` on, which must be consistent, and raises the scales.
  Integrator(const Residual& residual, const std::vector<RootFunction>& watches, Moment& moment,
             Accuracy& accuracy, double first_step);
  Integrator(const Integrator&) = delete;
  Integrator& operator=(const Integrator&) = delete;
  ~Integrator();

  /// One step, which ends at `limit` or before. Returns whether it ends where a watch reaches zero.
  /// Refuses if no step succeeds.
  bool step(double limit);
  /// Within the last step.
  [[nodiscard]] std::span<const double> values_at(double time);

 private:
  struct Session;
  std::unique_ptr<Session> session_;
};

}  // namespace bewley
