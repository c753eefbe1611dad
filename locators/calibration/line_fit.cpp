#include "locators/calibration/line_fit.hpp"

#include <Eigen/Dense>
#include <algorithm>
#include <numbers>

#include "locators/calibration/event_equations.hpp"
#include "locators/thresholds/thresholds.hpp"

namespace bewley {
namespace {

using Shared = EventEquations::Shared;
using Square = Eigen::Matrix<double, EventEquations::shared, EventEquations::shared>;

// Standard deviations. A constant that the line file lacks is hardly known at all.
Shared deviations_of(const LineData& line) {
  const Tolerances& tolerances = line.tolerances;
  constexpr double of_resistance = 0.2;  // The conductors' temperature varies.
  const auto bound = [](const std::optional<double>& value, double tolerance) {
    return value ? tolerance : 1;
  };
  const double angle =
      tolerances.voltage_ratio + tolerances.current_ratio > 0 ? std::numbers::sqrt2 : 0;
  Shared bounds;
  bounds << bound(line.positive.resistance, of_resistance),
      std::hypot(tolerances.positive, tolerances.length),
      line.positive.capacitance ? tolerances.shunt : 2 * threshold::mismatch,
      bound(line.zero.resistance, 2 * tolerances.zero),
      bound(line.zero.inductance, tolerances.zero),
      line.zero.capacitance ? 2 * tolerances.shunt : 0.5,
      std::numbers::sqrt2 * tolerances.voltage_ratio,
      std::numbers::sqrt2 * tolerances.current_ratio,
      angle * std::hypot(threshold::voltage_angle, threshold::current_angle),
      angle * threshold::voltage_angle;
  constexpr double least = 1e-6;
  return bounds.cwiseMax(least) / 2;
}

class Fitter {
 public:
  Fitter(const LineData& line, std::span<const PastEvent> events)
      : deviations_(deviations_of(line)) {
    for (const PastEvent& event : events) {
      if (event.load || event.fault) events_.emplace_back(event);
    }
    scales_.assign(events_.size(), 1);
  }

  // The Gauss-Newton method. An event that fits worse than its noise explains gets less weight,
  // unless the weights are kept. Returns the sum of the squares that is left.
  double solve(bool has_common_clock, bool keeps_weights) {
    constexpr int iterations = 20;
    double misfit = 0;
    for (int iteration = 0; iteration < iterations; ++iteration) {
      // The weights of a Cauchy distribution let the events overrule a data sheet that is far off.
      const Shared prior = (deviations_.array().square() + values.array().square() / 4).inverse();
      Square normal = prior.asDiagonal();
      Shared gradient = prior.cwiseProduct(values);
      misfit = gradient.dot(values);
      std::vector<EventEquations::Reduced> all;
      for (std::size_t k = 0; k < events_.size(); ++k) {
        const auto& [jacobian, residuals, freedom] =
            all.emplace_back(events_[k].reduce(values, has_common_clock, scales_[k]));
        normal += jacobian.transpose() * jacobian;
        gradient += jacobian.transpose() * residuals;
        misfit += residuals.squaredNorm();
      }
      covariance = normal.inverse();
      const Shared step = -covariance * gradient;
      if (!step.allFinite()) break;
      values += step;
      for (std::size_t k = 0; k < events_.size() && !keeps_weights; ++k) {
        const auto& [jacobian, residuals, freedom] = all[k];
        const double left =
            std::max(1.0, freedom - (jacobian * covariance * jacobian.transpose()).trace());
        scales_[k] =
            std::max(1.0, scales_[k] * (residuals + jacobian * step).norm() / std::sqrt(left));
      }
    }
    return misfit;
  }

  [[nodiscard]] const Shared& deviations() const { return deviations_; }

  Shared values = Shared::Zero();
  Square covariance = Square::Zero();

 private:
  Shared deviations_;
  std::vector<EventEquations> events_;
  std::vector<double> scales_;
};

void add_to_matrix(Matrix& matrix, double positive, double zero) {
  for (std::size_t row = 0; row < matrix.size(); ++row) {
    for (std::size_t k = 0; k < matrix.size(); ++k)
      matrix[row][k] += (zero + (row == k ? 2 : -1) * positive) / 3;
  }
}

}  // namespace

LineData with_typical_values(LineData line) {
  for (LineData& section : line.sections) section = with_typical_values(section);
  if (!line.sections.empty()) {
    const LineData whole = LineData::chain(line.sections);
    line.positive = whole.positive;
    line.zero = whole.zero;
    return line;
  }
  const double omega = full_turn * line.frequency.value();
  const LongLine usual = LongLine::of(line, line.frequency.value()).value();
  const Complex series = usual.aerial.series;
  line.positive = {line.positive.resistance.value_or(series.imag() / 10), line.positive.inductance,
                   usual.aerial.shunt.imag() / omega};
  const double inductance = line.zero.inductance.value_or(3 * series.imag() / omega);
  line.zero = {line.zero.resistance.value_or(omega * inductance / 4), inductance,
               line.zero.capacitance.value_or(line.positive.capacitance.value() * 2 / 3)};
  return line;
}

LineData scaled_line(LineData line, const LineFit::Factors& factors) {
  for (LineData& section : line.sections) section = scaled_line(section, factors);
  constexpr std::array constants{&SequenceData::resistance, &SequenceData::inductance,
                                 &SequenceData::capacitance};
  constexpr std::array matrices{&PhaseData::resistance, &PhaseData::inductance,
                                &PhaseData::capacitance};
  for (std::size_t k = 0; k < 3; ++k) {
    double& positive = (line.positive.*constants.at(k)).value();
    double& zero = (line.zero.*constants.at(k)).value();
    if (line.untransposed)
      add_to_matrix(*line.untransposed.*matrices.at(k), positive * (factors.at(k) - 1),
                    zero * (factors.at(k + 3) - 1));
    positive *= factors.at(k);
    zero *= factors.at(k + 3);
  }
  return line;
}

LineFit fit_line(const LineData& line, std::span<const PastEvent> events) {
  Fitter free(line, events);
  const double misfit = free.solve(false, false);
  // Clocks in step give one more equation for each event. They are believed if those all fit.
  const auto clocks = static_cast<double>(std::ranges::count_if(events, [](const PastEvent& each) {
    return each.clock_offset && each.load && layout_of(each.line).joints.empty();
  }));
  Fitter tied = free;
  LineFit fit;
  fit.has_common_clock =
      clocks > 0 && tied.solve(true, true) - misfit < clocks + 3 * std::sqrt(2 * clocks);
  const Fitter& best = fit.has_common_clock ? tied : free;
  for (std::size_t k = 0; k < fit.factors.size(); ++k) {
    const auto at = static_cast<Eigen::Index>(k);
    fit.factors.at(k) = 1 + best.values[at];
    fit.uncertainties.at(k) = 2 * std::sqrt(best.covariance(at, at)) / std::abs(fit.factors.at(k));
    fit.tolerances.at(k) = 2 * best.deviations()[at];
  }
  return fit;
}

}  // namespace bewley
