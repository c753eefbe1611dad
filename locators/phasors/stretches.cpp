#include "locators/phasors/stretches.hpp"

#include <Eigen/Dense>
#include <algorithm>
#include <numeric>
#include <utility>

#include "locators/thresholds/thresholds.hpp"

namespace bewley {
namespace {

using Kind = Joint::Kind;
using Junction = LinePhasors::Junction;

/// S. A load of unknown size starts from this value, and is then scaled to the measured one.
constexpr double unknown_load = 1e-4;

ThreePhase by_sequence(Complex positive, Complex zero, const ThreePhase& phasors) {
  return positive * phasors.aerial() + zero * (phasors - phasors.aerial());
}

Complex rotation_between(const ThreePhase& reference, const ThreePhase& other) {
  return std::polar(1.0, std::arg(dot(reference.aerial(), other)));
}

// The phasors on their way from one end. The current's direction is away from that end.
class Walk {
 public:
  Walk(const WindowPhasors& start, const Stretches::Condition& condition)
      : phasors(start), condition_(&condition) {}

  // Goes over the first `joints` joints that it meets, and on to `distance` from the local end.
  void follow(const LinePhasors& line, bool from_remote, std::size_t joints, double distance) {
    double here = from_remote ? line.path.line.length : 0;
    for (std::size_t k = 0; k < joints && !is_lost; ++k) {
      const Junction& joint = line.joints[from_remote ? line.joints.size() - 1 - k : k];
      advance(line.path.line, std::exchange(here, joint.distance), joint.distance);
      cross(joint);
    }
    advance(line.path.line, here, distance);
  }

  void rotate(Complex rotation) {
    for (const auto part : {&PointState::voltage, &PointState::current})
      phasors.scale(part, rotation);
    if (!unknown) return;
    for (ThreePhase* const each : {&unknown->current, &unknown->swing, &unknown->assumed_voltage})
      *each = rotation * *each;
  }

  WindowPhasors phasors;
  std::optional<UnknownPhasors> unknown;
  bool is_lost = false;
  double mismatch = 0;

 private:
  template <class Change>
  void apply(const Change& change) {
    for (PointState* const state : {&phasors.before, &phasors.during}) *state = change(*state);
    if (!unknown) return;
    for (PointState& state : unknown->response) state = change(state);
  }

  void advance(const LongLine& line, double from, double to) {
    if (from == to) return;
    const LongLine piece = line.part(std::min(from, to), std::max(from, to));
    apply([&](const PointState& state) {
      return to > from ? piece.propagate(state, piece.length) : piece.propagate_back(state, 0);
    });
  }

  void draw(Complex positive, Complex zero) {
    apply([=](const PointState& state) {
      return state - PointState{{}, by_sequence(positive, zero, state.voltage)};
    });
  }

  void make_unknown(ThreePhase PointState::*part) {
    const bool is_voltage = part == &PointState::voltage;
    is_lost = is_lost || (unknown && !(is_voltage && unknown->is_voltage));
    if (!unknown) unknown = UnknownPhasors{is_voltage};
    unknown->response = {};
    for (std::size_t k = 0; k < 3; ++k) (unknown->response.at(k).*part).of.at(k) = -1;
  }

  void cross_capacitor(Complex impedance) {
    const Complex in_service = condition_->is_bypassed ? 0 : impedance;
    const ThreePhase current = phasors.during.current + phasors.swing;
    phasors.before.voltage = phasors.before.voltage - in_service * phasors.before.current;
    phasors.during.voltage = phasors.during.voltage - in_service * current;
    make_unknown(&PointState::voltage);
    UnknownPhasors& own = unknown.value();
    own.impedance += impedance;
    own.current = phasors.during.current;
    own.swing = phasors.swing;
    own.assumed_voltage = own.assumed_voltage + in_service * current;
  }

  // A voltage of one phase has both aerial and ground modes, so one test gives both admittances.
  void cross_dead_end(const LinePhasors& branch) {
    const PointState test{{{1, 0, 0}}, {}};
    Walk walk({{test, test}}, *condition_);
    walk.follow(branch, true, branch.joints.size(), 0);
    is_lost = is_lost || walk.is_lost;
    const auto& [voltage, current] = walk.phasors.before;
    draw(-dot(current, voltage.aerial()) / dot(voltage, voltage.aerial()),
         -current.zero() / voltage.zero());
  }

  // Gives the unknown voltages the values at which the voltages here are those of the other side.
  void settle(const ThreePhase& voltage) {
    const UnknownPhasors own = std::exchange(unknown, std::nullopt).value();
    const ThreePhase values = UnknownPhasors::solve(own.response, voltage - phasors.during.voltage);
    for (std::size_t k = 0; k < 3; ++k)
      phasors.during.current =
          phasors.during.current + values.of.at(k) * own.response.at(k).current;
    phasors.during.voltage = voltage;
    mismatch = std::hypot(mismatch, own.impossible_part(values));
  }

  void cross_tee(const LinePhasors& branch) {
    Walk other(branch.path.remote, *condition_);
    other.follow(branch, true, branch.joints.size(), 0);
    is_lost = is_lost || other.is_lost || (unknown && !unknown->is_voltage);
    if (is_lost) return;
    other.rotate(rotation_between(phasors.before.voltage, other.phasors.before.voltage));
    if (unknown && !other.unknown)
      settle(other.phasors.during.voltage);
    else if (other.unknown && !unknown)
      other.settle(phasors.during.voltage);
    else if (!unknown)
      mismatch = std::hypot(
          mismatch, size_of((phasors.change().voltage - other.phasors.change().voltage).aerial()));
    mismatch = std::hypot(mismatch, other.mismatch);

    const WindowPhasors& added = other.phasors;
    phasors.tapped_load += added.tapped_load +
                           std::min(size_of(phasors.before.current), size_of(added.before.current));
    phasors.tapped_change += added.tapped_change + std::min(size_of(phasors.change().current),
                                                            size_of(added.change().current));
    const double share = unknown ? 0 : 0.5;
    for (const auto state : {&FaultPhasors::before, &FaultPhasors::during}) {
      auto& [voltage, current] = phasors.*state;
      voltage = voltage + share * ((added.*state).voltage - voltage);
      current = current + (added.*state).current;
    }
    phasors.mimic = phasors.mimic + added.mimic;
    phasors.swing = phasors.swing + added.swing;
  }

  void cross(const Junction& joint) {
    const Complex scale = condition_->load_scale;
    switch (joint.kind) {
      case Kind::capacitor:
        return cross_capacitor(joint.positive);
      case Kind::series:
        return apply([&joint](const PointState& state) {
          return state - PointState{by_sequence(joint.positive, joint.zero, state.current), {}};
        });
      case Kind::shunt:
        return draw(joint.positive, joint.zero);
      case Kind::load:
        if (joint.positive != 0.0) return draw(scale * joint.positive, scale * joint.zero);
        return condition_->has_measured_loads ? draw(scale * unknown_load, 0)
                                              : make_unknown(&PointState::current);
      case Kind::infeed:
        return make_unknown(&PointState::current);
      case Kind::branch:
        return joint.branch[0].has_remote ? cross_tee(joint.branch[0])
                                          : cross_dead_end(joint.branch[0]);
    }
  }

  const Stretches::Condition* condition_;
};

std::size_t longest_of(const Stretches& stretches) {
  std::size_t longest = 0;
  for (std::size_t k = 1; k < stretches.size(); ++k) {
    if (stretches.end(k) - stretches.start(k) > stretches.end(longest) - stretches.start(longest))
      longest = k;
  }
  return longest;
}

}  // namespace

ThreePhase UnknownPhasors::solve(const std::array<PointState, 3>& response,
                                 const ThreePhase& voltage) {
  Eigen::Matrix3cd matrix;
  for (std::size_t k = 0; k < 3; ++k)
    matrix.col(static_cast<Eigen::Index>(k)) = Eigen::Vector3cd(response.at(k).voltage.of.data());
  const Eigen::Vector3cd values = matrix.inverse() * Eigen::Vector3cd(voltage.of.data());
  return {{values[0], values[1], values[2]}};
}

// The impedance of a capacitor with any resistance across it lies on the half circle from 0 to
// -jX. The harmonics of a varistor move it inside that circle. The swing counts only while the
// varistor does not conduct, so the test is made with it and without it.
double UnknownPhasors::impossible_part(const ThreePhase& values) const {
  const auto outside = [this](Complex across, Complex through) {
    const Complex voltage = across * std::polar(1.0, -std::arg(through));
    const Complex centre = impedance * std::abs(through) / 2.0;
    return std::hypot(std::max(0.0, std::abs(voltage - centre) - std::abs(centre)),
                      std::min(0.0, voltage.real()));
  };
  ThreePhase excess;
  for (std::size_t k = 0; k < 3 && is_voltage; ++k) {
    const Complex across = assumed_voltage.of.at(k) + values.of.at(k);
    excess.of.at(k) = std::min(outside(across, current.of.at(k)),
                               outside(across, current.of.at(k) + swing.of.at(k)));
    // If another phase has far more voltage, this varistor does not conduct. A gap may bypass it.
    if (std::abs(assumed_voltage.of.at(k)) < (assumed_voltage + values).largest() / 2)
      excess.of.at(k) = std::min(std::abs(values.of.at(k)), std::abs(across));
  }
  return size_of(excess);
}

Stretches::Stretches(const LinePhasors& line) : line_(&line) {
  if (!line.has_remote || line.joints.empty()) return;
  const bool has_balance = !line.has(Kind::infeed);
  condition_.has_measured_loads = has_balance && line.has(Kind::load);
  condition_.is_bypassed = line.is_bypassed.value_or(false);
  Complex lost = lost_admittance();
  if (condition_.has_measured_loads) {
    // The lost current is almost a linear function of the loads, so the secant method is exact
    // soon.
    condition_.load_scale = 0;
    const Complex slope = lost - lost_admittance();
    condition_.load_scale = 1;
    constexpr int iterations = 4;
    for (int k = 0; k < iterations && slope != 0.0; ++k) {
      condition_.load_scale -= lost / slope;
      lost = lost_admittance();
    }
  } else if (has_balance && line.has(Kind::capacitor) && !line.is_bypassed &&
             std::abs(lost) * size_of(line.path.local.before.voltage) >
                 threshold::current_gain * size_of(line.path.local.before.current)) {
    condition_.is_bypassed = true;
    condition_.is_bypassed = 2 * std::abs(lost_admittance()) < std::abs(lost);
    if (!condition_.is_bypassed) static_cast<void>(lost_admittance());
  }
}

// The ends are compared at an infeed, where only the voltage is known from both sides.
Complex Stretches::lost_admittance() {
  const std::vector<Junction>& joints = line_->joints;
  const auto infeed = std::ranges::find(joints, Kind::infeed, &Junction::kind);
  const std::size_t stretch = infeed == joints.end()
                                  ? longest_of(*this)
                                  : static_cast<std::size_t>(infeed - joints.begin());
  const double distance =
      infeed == joints.end() ? std::midpoint(start(stretch), end(stretch)) : end(stretch);
  Walk near(line_->path.local, condition_);
  Walk far(line_->path.remote, condition_);
  near.follow(*line_, false, stretch, distance);
  far.follow(*line_, true, joints.size() - stretch - (infeed == joints.end() ? 0 : 1), distance);
  rotation_.reset();
  for (const Walk* const walk : {&near, &far}) {
    if (walk->is_lost || (walk->unknown && !walk->unknown->is_voltage)) return 0;
  }
  const ThreePhase voltage = near.phasors.before.voltage.aerial();
  rotation_ = rotation_between(voltage, far.phasors.before.voltage);
  return dot(near.phasors.before.current + *rotation_ * far.phasors.before.current, voltage) /
         dot(voltage, voltage);
}

double Stretches::start(std::size_t stretch) const {
  if (stretch == size()) return line_->path.line.length;
  return stretch == 0 ? 0 : line_->joints[stretch - 1].distance;
}

std::optional<Stretch> Stretches::from_both_ends(std::size_t stretch) const {
  if (line_->joints.empty()) return Stretch{0, line_->path};
  if (!rotation_) return std::nullopt;
  Walk near(line_->path.local, condition_);
  Walk far(line_->path.remote, condition_);
  near.follow(*line_, false, stretch, start(stretch));
  far.follow(*line_, true, size() - 1 - stretch, end(stretch));
  if (near.is_lost || far.is_lost) return std::nullopt;
  far.rotate(*rotation_);
  return Stretch{start(stretch),
                 {line_->path.line.part(start(stretch), end(stretch)), near.phasors, far.phasors},
                 {near.unknown, far.unknown},
                 std::hypot(near.mismatch, far.mismatch)};
}

std::optional<Stretch> Stretches::from_local_end(std::size_t stretch) const {
  if (stretch == 0) return Stretch{0, line_->path};
  Walk near(line_->path.local, condition_);
  near.follow(*line_, false, stretch, start(stretch));
  if (near.is_lost || near.unknown) return std::nullopt;
  return Stretch{start(stretch),
                 {line_->path.line.part(start(stretch), line_->path.line.length), near.phasors},
                 {},
                 near.mismatch};
}

std::optional<PhasorInputs> as_plain_line(const LinePhasors& line) {
  if (!line.has_remote || line.has(Kind::infeed)) return std::nullopt;
  const Stretches stretches(line);
  std::optional<Stretch> longest = stretches.from_both_ends(longest_of(stretches));
  return longest ? std::optional(std::move(longest->inputs)) : std::nullopt;
}

}  // namespace bewley
