// The equations of a DaeSystem with their inputs, between two events. Each nonlinear branch stays
// on one segment of its curve, so they are smooth.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "solver/dae/wave_history.hpp"

namespace bewley {

/// The values of all variables at one time.
struct Moment {
  double time = 0;
  std::vector<double> values;
  std::vector<double> rates;
};

class Residual {
 public:
  /// The arguments must outlive this object. An active pulse has the time zero of its shape.
  Residual(const DaeSystem& system, WaveHistory& history,
           const std::vector<std::optional<double>>& pulse_starts);

  [[nodiscard]] const DaeSystem& system() const { return *system_; }
  void evaluate(double time, std::span<const double> values, std::span<const double> rates,
                std::span<double> residuals) const;

  /// The Jacobian's pattern, by columns.
  [[nodiscard]] const std::vector<int>& column_starts() const { return column_starts_; }
  [[nodiscard]] const std::vector<int>& rows() const { return rows_; }
  /// The Jacobian dF/dy + `rate_factor` dF/dy'.
  void differentiate(std::span<const double> values, double rate_factor,
                     std::span<double> entries) const;

  /// A nonlinear branch's drive with its remanence, and the range of drives of its present segment.
  [[nodiscard]] double drive(std::size_t branch, std::span<const double> values) const;
  [[nodiscard]] std::array<double, 2> range(std::size_t branch) const;

  /// Takes a backward-Euler step, which absorbs any impulse and finds each branch's segment.
  /// Refuses if Newton's method finds no solution.
  void step_by_euler(Moment& moment, double step);

 private:
  [[nodiscard]] std::size_t entry(std::size_t row, std::size_t column) const;
  [[nodiscard]] const Curve::Segment& segment(std::size_t branch) const;
  /// Returns a branch that has not converged, if there is one.
  std::optional<std::size_t> update_segments(std::span<const double> values,
                                             std::vector<double>& drives);

  const DaeSystem* system_;
  WaveHistory* history_;
  const std::vector<std::optional<double>>* pulse_starts_;
  std::vector<int> segments_;  ///< Negative for a negative drive.
  std::vector<int> column_starts_;
  std::vector<int> rows_;
  std::vector<double> of_values_;
  std::vector<double> of_rates_;
};

}  // namespace bewley
