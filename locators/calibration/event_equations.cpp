#include "locators/calibration/event_equations.hpp"

#include <Eigen/Dense>
#include <algorithm>

#include "locators/calibration/line_fit.hpp"
#include "locators/phasors/stretches.hpp"

namespace bewley {
namespace {

// Standard deviations, as shares of the signals. They allow for transformers whose errors change
// with the signal. Larger errors show in the residuals, and lower the event's weight.
constexpr double load_voltage_error = 2e-4;
constexpr double load_current_error = 5e-4;
constexpr double fault_voltage_error = 5e-4;
constexpr double fault_current_error = 1e-3;
/// One end does not know the phase of the fault's current better than this.
constexpr double one_ended_angle = 5 * degree;
/// s. The standard deviation of the difference of two clocks that are in step.
constexpr double clock_jitter = 2e-6;

// The phasors of both ends at one point of the line.
struct Meeting {
  std::array<FaultPhasors, 2> sides;
  ThreePhase mimic;
};

Meeting meet(const LinePhasors& line, double distance) {
  const Stretches stretches(line);
  std::size_t number = 0;
  while (number + 1 < stretches.size() && stretches.end(number) < distance) ++number;
  const Stretch stretch =
      (line.has_remote ? stretches.from_both_ends(number) : stretches.from_local_end(number))
          .value();
  const auto& [path, local, remote] = stretch.inputs;
  const double within = distance - stretch.start;
  return {{FaultPhasors{path.propagate(local.before, within), path.propagate(local.during, within)},
           FaultPhasors{path.propagate_back(remote.before, within),
                        path.propagate_back(remote.during, within)}},
          local.mimic + remote.mimic};
}

}  // namespace

void EventEquations::Rows::add(Complex value, double deviation) {
  values.insert(values.end(), {value.real(), value.imag()});
  deviations.insert(deviations.end(), 2, deviation);
}

EventEquations::EventEquations(const PastEvent& event)
    : event_(&event), line_(with_typical_values(event.line)) {
  line_.recorders[0].record = 0;
  line_.recorders[1].record = 1;
  change_layout(line_).parallel.reset();
  if (event.fault) own_[1] = event.fault->distance.value_or(0) / line_.length;
  const std::array<PointState, 2> before =
      event.load ? event.load->states
                 : std::array{event.fault.value().windows[0][0].before,
                              event.fault.value().windows[0][1].before};
  const LongLine line = LongLine::of(line_, event.frequency).value();
  own_[0] = std::arg(dot(line.propagate(before[0], line.length).voltage, before[1].voltage));
}

void EventEquations::add_load(const LinePhasors& line, Rows& rows) const {
  const auto [sides, mimic] = meet(line, line_.length / 2);
  const auto& [near, far] = sides;
  const ThreePhase& voltage = near.before.voltage;
  const double sense = std::abs(voltage.sequence(1)) > std::abs(voltage.sequence(-1)) ? 1 : -1;
  const PastEvent::Load& load = event_->load.value();
  rows.add((voltage - far.before.voltage).sequence(sense),
           std::hypot(load.voltage_noise, load_voltage_error * size_of(voltage)));
  rows.add((near.before.current + far.before.current).sequence(sense),
           std::hypot(load.current_noise,
                      load_current_error * std::max(size_of(load.states[0].current),
                                                    size_of(load.states[1].current))));
}

// A parallel circuit's current is not known, so the equations with the zero sequence are left out.
void EventEquations::add_fault(const LinePhasors& line, double distance, Rows& rows) const {
  const PastEvent::Fault& fault = event_->fault.value();
  const bool has_ground = !layout_of(event_->line).parallel;
  const auto [sides, mimic] = meet(line, fault.distance ? distance : line_.length / 2);
  const PointState near = sides[0].change();
  const PointState far = sides[1].change();
  const auto add_sequences = [&](const ThreePhase& phasors, double deviation) {
    for (const double sense : {1, -1}) rows.add(phasors.sequence(sense), deviation);
    if (has_ground) rows.add(phasors.zero(), deviation);
  };
  const double voltage_error =
      fault_voltage_error *
      std::max({size_of(near.voltage), size_of(line.path.local.change().voltage),
                size_of(line.path.remote.change().voltage)});
  if (fault.has_remote) add_sequences(near.voltage - far.voltage, voltage_error);
  if (!fault.distance)
    return add_sequences(near.current + far.current, fault_current_error * size_of(near.current));
  if (fault.kind.phases == 1 && !has_ground) return;
  const Complex voltage = fault.kind.loop(sides[0].during.voltage);
  const Complex current = fault.kind.loop((near.current + far.current - mimic).aerial());
  rows.values.push_back((voltage * std::polar(1.0, -std::arg(current))).imag());
  rows.deviations.push_back(std::hypot(
      fault.has_remote ? 2 * voltage_error
                       : line_.tolerances.asymmetry / 2 * size_of(near.voltage) + voltage_error,
      (fault.has_remote ? fault_current_error : one_ended_angle) * std::abs(voltage)));
}

EventEquations::Rows EventEquations::rows(const Shared& values, const Eigen::Vector2d& own,
                                          std::size_t window) const {
  LineFit::Factors factors;
  for (std::size_t k = 0; k < factors.size(); ++k)
    factors.at(k) = 1 + values[static_cast<Eigen::Index>(k)];
  const LineData data = scaled_line(line_, factors);
  const auto line_with = [&](std::array<WindowPhasors, 2> ends, bool has_remote) {
    WindowPhasors& remote = ends.at(event_->is_from_remote ? 0 : 1);
    remote.scale(&PointState::voltage, std::polar(factors[6], own[0]));
    remote.scale(&PointState::current, std::polar(factors[7], own[0] + values[8]));
    return LinePhasors::of(data, event_->frequency,
                           {ends[0], has_remote ? std::optional(ends[1]) : std::nullopt})
        .value();
  };
  Rows found;
  if (const std::optional<PastEvent::Load>& load = event_->load) {
    const auto& [near, far] = load->states;
    add_load(line_with({WindowPhasors{{near, near}}, WindowPhasors{{far, far}}}, true), found);
  }
  if (const std::optional<PastEvent::Fault>& fault = event_->fault)
    add_fault(line_with(fault->windows[window], fault->has_remote), own[1] * line_.length, found);
  return found;
}

// The parts of the fault's window show its noise, and what is left of its transients.
Eigen::VectorXd EventEquations::deviations(const Shared& values) const {
  Rows whole = rows(values, own_, 0);
  const std::size_t windows = event_->fault ? event_->fault->windows.size() : 1;
  for (std::size_t window = 1; window < windows; ++window) {
    const Rows part = rows(values, own_, window);
    for (std::size_t k = 0; k < part.values.size(); ++k)
      whole.deviations[k] =
          std::hypot(whole.deviations[k], (part.values[k] - whole.values[k]) /
                                              std::sqrt(static_cast<double>(windows - 1)));
  }
  return Eigen::Map<const Eigen::VectorXd>(whole.deviations.data(), std::ssize(whole.deviations));
}

EventEquations::Reduced EventEquations::reduce(const Shared& values, bool has_common_clock,
                                               double scale) {
  const Eigen::VectorXd weights = (scale * deviations(values)).cwiseInverse();
  const Eigen::Index count = weights.size();
  // The last two equations are what is known of the event's own unknowns. It may be almost nothing.
  const bool is_timed = has_common_clock && event_->clock_offset && event_->load;
  const double omega = full_turn * event_->frequency;
  const double angle = is_timed ? -omega * event_->clock_offset.value() : own_[0];
  const bool is_known = event_->fault && event_->fault->is_known;
  const double share = is_known ? event_->fault.value().distance.value() / line_.length : own_[1];
  const auto residuals = [&](const Shared& all, const Eigen::Vector2d& own) {
    Eigen::VectorXd found(count + 2);
    found << Eigen::Map<const Eigen::VectorXd>(rows(all, own, 0).values.data(), count)
                 .cwiseProduct(weights),
        std::remainder(own[0] - angle - (is_timed ? all[9] : 0), full_turn) /
            (is_timed ? omega * clock_jitter : 1),
        (own[1] - share) / (is_known ? known_place_uncertainty / 2 / line_.length : 1);
    return found;
  };
  constexpr double step = 1e-6;
  const Eigen::VectorXd here = residuals(values, own_);
  Reduced reduced{Eigen::MatrixXd(count + 2, shared), here,
                  static_cast<double>(count) -
                      (is_timed || (!event_->load && !event_->fault.value().has_remote) ? 0 : 1) -
                      (event_->fault && event_->fault->distance && !is_known ? 1 : 0)};
  for (Eigen::Index k = 0; k < shared; ++k)
    reduced.jacobian.col(k) = (residuals(values + step * Shared::Unit(k), own_) - here) / step;
  Eigen::MatrixX2d by_own(count + 2, 2);
  for (Eigen::Index k = 0; k < 2; ++k)
    by_own.col(k) = (residuals(values, own_ + step * Eigen::Vector2d::Unit(k)) - here) / step;
  const Eigen::Matrix2Xd solver = (by_own.transpose() * by_own).inverse() * by_own.transpose();
  own_ -= solver * here;
  reduced.residuals -= by_own * (solver * here);
  reduced.jacobian -= by_own * (solver * reduced.jacobian).eval();
  return reduced;
}

}  // namespace bewley
