// The equations that one past event gives for a line's data. line_fit.hpp describes them.
#pragma once

#include <Eigen/Core>
#include <vector>

#include "locators/calibration/past_event.hpp"

namespace bewley {

class EventEquations {
 public:
  /// The unknowns that all events share: the eight factors of LineFit less 1, the angle of the
  /// remote currents against the remote voltages, and the angle of those voltages.
  static constexpr int shared = 10;
  using Shared = Eigen::Matrix<double, shared, 1>;

  /// The equations over their standard deviations, with the event's own unknowns eliminated.
  struct Reduced {
    Eigen::Matrix<double, Eigen::Dynamic, shared> jacobian;
    Eigen::VectorXd residuals;
    double freedom = 0;  ///< The number of equations, less that of those unknowns.
  };

  /// The event must outlive this object.
  explicit EventEquations(const PastEvent& event);

  /// Also improves the event's own unknowns. `scale` multiplies the deviations of the phasors.
  [[nodiscard]] Reduced reduce(const Shared& values, bool has_common_clock, double scale);

 private:
  /// Real residuals, and the standard deviation of each.
  struct Rows {
    std::vector<double> values;
    std::vector<double> deviations;

    void add(Complex value, double deviation);
  };

  [[nodiscard]] Rows rows(const Shared& values, const Eigen::Vector2d& own,
                          std::size_t window) const;
  void add_load(const LinePhasors& line, Rows& rows) const;
  void add_fault(const LinePhasors& line, double distance, Rows& rows) const;
  [[nodiscard]] Eigen::VectorXd deviations(const Shared& values) const;

  const PastEvent* event_;
  LineData line_;
  /// The angle that refers the remote phasors to the local clock, and the fault's share of the
  /// line.
  Eigen::Vector2d own_ = Eigen::Vector2d::Zero();
};

}  // namespace bewley
