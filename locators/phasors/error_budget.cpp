#include "locators/phasors/error_budget.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "locators/thresholds/thresholds.hpp"

namespace bewley {
namespace {

// 95 % bounds. An impedance that is 4 % uncertain has an angle that is 1 degree uncertain.
constexpr double angle_per_size = 0.44;
/// A fraction of the line's length, for non-uniformity that the line data leave out.
constexpr double model_error = 0.01;
/// A share: how far a capacitor or a reactor may be from its rating.
constexpr double equipment_error = 0.05;
/// A tapped load may be twice its stated value or absent, and its power factor varies.
constexpr double load_angle_error = 20 * degree;

// All ends that may be recorded. The others have phasors of zero.
std::vector<WindowPhasors*> ends_of(LinePhasors& line) {
  std::vector<WindowPhasors*> ends{&line.path.local};
  line.for_each_path([&ends](LinePhasors& each) {
    if (each.has_remote) ends.push_back(&each.path.remote);
  });
  if (line.parallel) ends.push_back(&line.parallel->phasors);
  return ends;
}

// The sum of the squares of the shifts that errors in the inputs give.
class Budget {
 public:
  Budget(const PhasorMethod& method, double distance, const LinePhasors& inputs)
      : method_(&method), distance_(distance), inputs_(&inputs) {}

  [[nodiscard]] double shift(const LinePhasors& inputs) const {
    const double length = inputs_->path.line.length;
    const std::optional<double> other = (*method_)(inputs);
    return other ? std::min(length, std::abs(*other - distance_)) : length;
  }

  template <class Apply>
  void add(double size, double angle, const Apply& apply) {
    for (const Complex factor : {Complex(1 + size), std::polar(1.0, angle)}) {
      if (factor == 1.0) continue;
      LinePhasors inputs = *inputs_;
      apply(inputs, factor);
      variance += std::pow(shift(inputs), 2);
    }
  }

  void add_sensors(const Tolerances& tolerances) {
    LinePhasors copy = *inputs_;
    const std::vector<WindowPhasors*> ends = ends_of(copy);
    for (std::size_t end = 0; end < ends.size(); ++end) {
      const auto scale = [end](ThreePhase PointState::*part) {
        return
            [=](LinePhasors& inputs, Complex factor) { ends_of(inputs)[end]->scale(part, factor); };
      };
      // The swings of a series capacitor look like distortion. The parts of the window judge them.
      const double distortion = copy.has(Joint::Kind::capacitor)
                                    ? 0
                                    : threshold::error_per_distortion * ends[end]->distortion;
      add(std::hypot(tolerances.current_ratio, distortion),
          std::hypot(threshold::current_angle, distortion), scale(&PointState::current));
      if (copy.parallel && end + 1 == ends.size()) break;
      add(tolerances.voltage_ratio, threshold::voltage_angle, scale(&PointState::voltage));
      // This error does not shrink with the voltage, so it matters for a fault near a weak source.
      add(threshold::voltage_transient, threshold::voltage_transient,
          [end](LinePhasors& inputs, Complex factor) {
            WindowPhasors& own = *ends_of(inputs)[end];
            own.during.voltage = own.before.voltage + factor * own.change().voltage;
          });
    }
  }

  void add_constant(double size, double angle, LongLine::Mode LongLine::*mode,
                    Complex LongLine::Mode::*part) {
    add(size, angle, [=](LinePhasors& inputs, Complex factor) {
      inputs.for_each_path([=](LinePhasors& each) { each.path.line.*mode.*part *= factor; });
      if (inputs.parallel) inputs.parallel->line.*mode.*part *= factor;
    });
  }

  void add_joints(Joint::Kind kind, double size, double angle) {
    if (!inputs_->has(kind)) return;
    add(size, angle, [kind](LinePhasors& inputs, Complex factor) {
      inputs.for_each_path([=](LinePhasors& each) {
        for (LinePhasors::Junction& joint : each.joints) {
          for (Complex* const value : {&joint.positive, &joint.zero})
            *value *= joint.kind == kind ? factor : 1;
        }
      });
    });
  }

  // The mutual impedance of the two outer phases is below the mean by twice the share. That of each
  // other pair is above the mean by the share. Any phase may be the middle one.
  void add_asymmetry(double share) {
    double most = 0;
    for (std::size_t middle = 0; middle < 3 && share > 0; ++middle) {
      LinePhasors inputs = *inputs_;
      inputs.for_each_path([=](LinePhasors& each) {
        for (std::size_t k = 0; k < 3; ++k)
          each.path.line.add_coupling((k + 1) % 3, (k + 2) % 3, k == middle ? -2 * share : share);
      });
      most = std::max(most, shift(inputs));
    }
    variance += most * most;
  }

  double variance = 0;

 private:
  const PhasorMethod* method_;
  double distance_;
  const LinePhasors* inputs_;
};

}  // namespace

double phasor_uncertainty(const PhasorMethod& method, double distance,
                          std::span<const LinePhasors> windows) {
  const LongLine& line = windows[0].path.line;
  const Tolerances& tolerances = line.tolerances;
  // In a cable section, the same impedance error is several times as long a distance.
  const double cable_factor =
      std::max(1.0, std::abs(line.aerial.series / line.series_at(distance)));
  Budget budget(method, distance, windows[0]);
  budget.variance = std::pow(model_error * line.length * cable_factor, 2) +
                    std::pow(tolerances.length * distance, 2);
  budget.add_sensors(tolerances);
  budget.add_constant(std::hypot(line.series_uncertainty, tolerances.asymmetry),
                      angle_per_size * tolerances.positive, &LongLine::aerial,
                      &LongLine::Mode::series);
  budget.add_constant(line.shunt_uncertainty, 0, &LongLine::aerial, &LongLine::Mode::shunt);
  // Parallel circuits and changes of the earth wire often cover only a part of the route. So they
  // matter more on a short stretch than on the whole line.
  const double coupling =
      std::min(1.0, tolerances.coupling * std::sqrt(line.length / std::abs(distance)));
  budget.add_constant(std::hypot(tolerances.zero, tolerances.coupling > 0 ? coupling : 0),
                      angle_per_size * tolerances.zero, &LongLine::ground, &LongLine::Mode::series);
  if (windows[0].parallel) {
    // A double-circuit tower has its phases one above the other. The loop of the outer two then
    // differs from the mean by twice as much as the other loops. One share is counted above.
    budget.add_constant(std::numbers::sqrt3 * tolerances.asymmetry, 0, &LongLine::aerial,
                        &LongLine::Mode::series);
    // Untransposed circuits are coupled in the aerial modes too.
    budget.add(tolerances.asymmetry, 0, [](LinePhasors& inputs, Complex factor) {
      for (std::size_t k = 0; k < 3; ++k)
        inputs.parallel.value().mutual.at(k).at(k).series +=
            (factor - 1.0) * inputs.path.line.aerial.series;
    });
    budget.add(tolerances.zero, angle_per_size * tolerances.zero,
               [](LinePhasors& inputs, Complex factor) {
                 for (auto& row : inputs.parallel.value().mutual) {
                   for (LongLine::Mode& each : row) each.series *= factor;
                 }
               });
  }
  // With a capacitor, the place comes from individual phases, so the asymmetry does not cancel.
  if (windows[0].has(Joint::Kind::capacitor)) budget.add_asymmetry(tolerances.asymmetry);
  budget.add_joints(Joint::Kind::capacitor, equipment_error, 0);
  budget.add_joints(Joint::Kind::shunt, equipment_error, 0);
  budget.add_joints(Joint::Kind::load, 1, load_angle_error);

  double spread = 0;
  for (const LinePhasors& window : windows.subspan(1))
    spread = std::max(spread, budget.shift(window));
  return std::sqrt(budget.variance + spread * spread);
}

}  // namespace bewley
