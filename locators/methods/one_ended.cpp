#include "locators/methods/one_ended.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "records/base/constants.hpp"
#include "records/base/root.hpp"

namespace bewley {
namespace {

Complex zero_sequence_source(const FaultPhasors& phasors) {
  return -phasors.change().voltage.zero() / phasors.change().current.zero();
}

struct Equation {
  OneEnded method;
  FaultKind kind;
  SourceData local_source;
  SourceData remote_source;

  /// The loop voltage at `distance`, divided by the assumed fault current.
  [[nodiscard]] Complex resistance(const PhasorInputs& inputs, double distance) const {
    return kind.loop(inputs.line.propagate(inputs.local.during, distance).voltage) /
           fault_current(inputs, distance);
  }

  /// All solutions from -0.5 to 2 line lengths, if the current's phase is off by `angle_error`.
  [[nodiscard]] std::vector<double> roots(const PhasorInputs& inputs,
                                          double angle_error = 0) const {
    if (method == OneEnded::impedance) {
      const LongLine::Mode& mode = inputs.line.aerial;
      const Complex length =
          kind.loop(inputs.local.during.voltage) / loop_current(inputs) / mode.series;
      const Complex gamma = std::sqrt(mode.series * mode.shunt);
      return {inputs.line.equivalent_distance(
          std::abs(gamma == 0.0 ? length : std::atanh(gamma * length) / gamma))};
    }
    const auto mismatch = [&](double distance) {
      return (kind.loop(inputs.line.propagate(inputs.local.during, distance).voltage) *
              std::conj(fault_current(inputs, distance)) * std::polar(1.0, angle_error))
          .imag();
    };
    std::vector<double> found;
    constexpr int cells = 20;
    double low = -0.5 * inputs.line.length;
    double at_low = mismatch(low);
    for (int cell = 0; cell < cells; ++cell) {
      const double high = low + 2.5 * inputs.line.length / cells;
      const double at_high = mismatch(high);
      if ((at_low < 0) != (at_high < 0))
        found.push_back(
            root_between(mismatch, low, high, at_low, at_high, {.absolute = 1e-9 * (high - low)}));
      low = high;
      at_low = at_high;
    }
    return found;
  }

  [[nodiscard]] std::optional<double> root_near(const PhasorInputs& inputs, double distance,
                                                double angle_error = 0) const {
    const std::vector<double> all = roots(inputs, angle_error);
    if (all.empty()) return std::nullopt;
    return std::ranges::min(all, {}, [distance](double root) { return std::abs(root - distance); });
  }

 private:
  [[nodiscard]] Complex loop_current(const PhasorInputs& inputs) const {
    const ThreePhase& current = inputs.local.during.current;
    const Complex residual =
        (inputs.line.ground.series / inputs.line.aerial.series - 1.0) * current.zero();
    return kind.loop(current) + (kind.phases == 1 ? residual : 0);
  }

  [[nodiscard]] Complex fault_current(const PhasorInputs& inputs, double distance) const {
    if (method == OneEnded::reactance || method == OneEnded::impedance) return loop_current(inputs);
    const LongLine& line = inputs.line;
    const PointState change = line.propagate(inputs.local.change(), distance);
    // In a phase-to-ground fault, the aerial modes carry two thirds of the fault current.
    const bool is_by_ground = method == OneEnded::modified_takagi && kind.phases == 1;
    const auto part = [&](const ThreePhase& of) {
      return is_by_ground ? 3.0 * of.zero() : (kind.phases == 1 ? 1.5 : 1) * kind.loop(of.aerial());
    };
    const std::optional<Complex> near = is_by_ground ? local_source.zero : local_source.positive;
    const std::optional<Complex> far = is_by_ground ? remote_source.zero : remote_source.positive;
    if (method == OneEnded::takagi || (method == OneEnded::modified_takagi && !far))
      return part(change.current);
    const Complex behind = near ? line.input_impedance(is_by_ground, false, *near, distance)
                                : -part(change.voltage) / part(change.current);
    if (method != OneEnded::novosel) {
      // Written so that the equation stays smooth where the impedance ahead is zero.
      const Complex ahead = line.input_impedance(is_by_ground, true, far.value(), distance);
      return part(change.current) * (behind + ahead) * std::conj(ahead) / (std::norm(ahead) + 1e-6);
    }
    const PointState before = line.propagate(inputs.local.before, distance);
    return part(change.current) * (1.0 + behind * dot(before.current, before.voltage) /
                                             dot(before.voltage, before.voltage));
  }
};

// A source impedance that is not given is measured from the remote record, if there is one.
SourceData find_remote_source(Observation& observation) {
  SourceData source = observation.line().remote_source;
  if (observation.phasor_refusal(true)) return source;
  const FaultAnalysis& far = observation.analysis(*observation.remote());
  if (far.was_dead) return source;
  if (!source.positive) source.positive = far.source_impedance();
  if (!source.zero && far.kind.is_grounded)
    source.zero = zero_sequence_source(far.phasors(far.steady_duration)[0]);
  return source;
}

// An error in the fault current's phase matters more at higher fault resistance. Takagi's phase is
// exact in a homogeneous network, and is seldom more than ten degrees off in others. For a
// simpler method, the difference from Takagi's result is part of the error.
double assumption_error(const Equation& equation, const PhasorInputs& inputs, double distance) {
  const bool knows_sources = equation.method == OneEnded::eriksson;
  const Equation takagi{OneEnded::takagi, equation.kind};
  double error = 0;
  for (const double sense : {-1, 1}) {
    const auto other = (knows_sources ? equation : takagi)
                           .root_near(inputs, distance, sense * (knows_sources ? 4 : 10) * degree);
    error = std::max(error, other ? std::abs(*other - distance) : inputs.line.length);
  }
  return error;
}

}  // namespace

Estimate locate_one_ended(Observation& observation, OneEnded method) {
  if (const auto refusal = observation.phasor_refusal(false)) return *refusal;
  const std::vector<PhasorInputs> windows = observation.phasor_windows(false);
  const PhasorInputs& inputs = windows[0];
  const FaultAnalysis& analysis = observation.analysis(observation.local());
  Estimate estimate;
  if (!analysis.is_clipped) estimate.fault = analysis.kind.name();
  const auto with = [&estimate](Status status, std::string reason) {
    estimate.status = status;
    estimate.reason = std::move(reason);
    return estimate;
  };
  if (const auto& reason = observation.external_reason()) return with(Status::external, *reason);
  if (analysis.kind.phases == 1 && !inputs.line.has_ground)
    return with(Status::unusable, "a fault to ground needs the line's z0");
  if (analysis.is_clipped) return with(Status::unusable, "a channel is clipped");
  if (!analysis.was_dead && analysis.source_impedance().imag() <
                                -0.1 * std::abs(inputs.line.aerial.series) * inputs.line.length) {
    return with(Status::unusable,
                "the source is capacitive, as with a series capacitor, whose swings one end cannot "
                "take out");
  }
  const SourceData far = find_remote_source(observation);
  if (method == OneEnded::eriksson && !far.positive)
    return with(Status::unusable, "it needs remote_z1 in the line file, or the remote record");
  if (analysis.was_dead && (method == OneEnded::eriksson || method == OneEnded::novosel))
    return with(Status::unusable, "the line was dead before the fault");

  const Equation equation{method, analysis.kind, observation.line().local_source, far};
  const double length = inputs.line.length;
  // Eriksson's equation is a quadratic. Its false root usually lies beyond the line or has a
  // negative resistance, and otherwise is the one further from Takagi's.
  const double guess =
      Equation{OneEnded::takagi, analysis.kind}.root_near(inputs, length / 2).value_or(length / 2);
  const std::optional<double> distance = equation.root_near(inputs, std::clamp(guess, 0.0, length));
  if (!distance || !std::isfinite(*distance))
    return with(Status::unusable, "its equation has no solution near the line");

  const double uncertainty = std::hypot(
      phasor_uncertainty(
          [&](const PhasorInputs& varied) { return equation.root_near(varied, *distance); },
          *distance, windows),
      assumption_error(equation, inputs, *distance));
  const double resistance = std::max(0.0, equation.resistance(inputs, *distance).real());
  if (method == OneEnded::eriksson || method == OneEnded::novosel)
    estimate.details.push_back({"resistance_ohm", resistance});
  const Complex apparent =
      Equation{OneEnded::reactance, analysis.kind}.resistance(inputs, *distance);
  estimate.details.push_back({"apparent_ohm", std::max(0.0, apparent.real())});
  if (*distance > length + uncertainty || *distance < -uncertainty) {
    return with(Status::external,
                fmt::format("it puts the fault at {:.1f} km, off the line", *distance / 1e3));
  }
  estimate.distance = distance;
  estimate.uncertainty = uncertainty;
  return with(
      Status::located,
      fmt::format("from the {} loop",
                  analysis.kind.phases == 3 ? "three-phase" : analysis.kind.name().substr(0, 2)));
}

}  // namespace bewley
