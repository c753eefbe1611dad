#include "locators/methods/one_ended.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "locators/thresholds/thresholds.hpp"

namespace bewley {
namespace {

Complex zero_sequence_source(const FaultPhasors& phasors) {
  return -phasors.change().voltage.zero() / phasors.change().current.zero();
}

using Equation = OneEndedEquation;

constexpr double usual_error = 10 * degree;  // Of the phase of the fault current.

// A source impedance that is not given is measured from the remote record, if there is one.
SourceData find_remote_source(Observation& observation) {
  SourceData source = observation.line().remote_source;
  if (observation.phasor_refusal(true)) return source;
  const FaultAnalysis& far = observation.analysis(*observation.remote());
  if (far.was_dead || observation.pairing().is_doubtful) return source;
  if (!source.positive) source.positive = far.source_impedance();
  if (!source.zero && far.kind.is_grounded) source.zero = zero_sequence_source(far.phasors()[0]);
  return source;
}

// How far the root near `guess` lies from `distance`, if the phase of the fault current is wrong by
// `angle` in either direction.
double error_by_angle(const Equation& equation, const PhasorInputs& inputs, double guess,
                      double distance, double angle) {
  double error = 0;
  for (const double sense : {-1, 1}) {
    const auto other = equation.root_near(inputs, guess, sense * angle);
    error = std::max(error, other ? std::abs(*other - distance) : inputs.line.length);
  }
  return error;
}

// An error in the fault current's phase matters more at higher fault resistance. Takagi's phase is
// exact in a homogeneous network, and is seldom more than ten degrees off in others. A series
// capacitor or a load behind the recorder turns the phase by more, and the record shows by how
// much. For a simpler method, the difference from Takagi's result is part of the error.
double assumption_error(const Equation& equation, const PhasorInputs& inputs, double distance,
                        const FaultAnalysis& analysis) {
  constexpr double error_with_sources = 4 * degree;
  const bool knows_sources = equation.method == OneEnded::eriksson;
  const Complex series = inputs.line.aerial.series;
  const Complex behind = analysis.source_impedance() + std::abs(distance) * series;
  double turned = analysis.was_dead ? 0 : std::abs(std::arg(behind / series)) / 2;
  // After an earlier fault, the change in current is not that of this fault alone.
  if (!analysis.was_dead && !analysis.follows_steady_state()) turned += 3 * usual_error;
  const double angle =
      std::max(knows_sources ? error_with_sources : usual_error, std::min(turned, full_turn / 6));
  const Equation takagi{OneEnded::takagi, equation.kind};
  return error_by_angle(knows_sources ? equation : takagi, inputs, distance, distance, angle);
}

// The change in an inverter's current says little about the phase of the fault current, most of
// which comes from the far end. Eriksson's equation allows for that. Its far source, unless it is
// known, lies between a very strong and a very weak one.
double controlled_source_error(const Equation& equation, const PhasorInputs& inputs,
                               double distance) {
  const Complex line = inputs.line.aerial.series * inputs.line.length;
  double error = 0;
  for (const double share : {0.05, 5.0}) {
    const Equation exact{OneEnded::eriksson,
                         equation.kind,
                         {},
                         {equation.remote_source.positive.value_or(share * line)}};
    error = std::max(error,
                     error_by_angle(exact, inputs, inputs.line.length / 2, distance, usual_error));
  }
  return error;
}

// A fault current that swings shows a series capacitor, which may lie within the line.
double swing_of(const std::vector<PhasorInputs>& windows) {
  const ThreePhase whole = windows[0].local.change().current;
  double most = 0;
  for (const PhasorInputs& part : windows)
    most = std::max(most, size_of(part.local.change().current - whole) / size_of(whole));
  return most;
}

// Eriksson's equation is a quadratic. Its false root usually lies beyond the line or has a negative
// resistance, and otherwise is the one further from Takagi's. Behind an inverter, Takagi's result
// is too unreliable, so the root nearest to the middle of the line is taken.
std::optional<double> solve(const Equation& equation, const PhasorInputs& inputs,
                            bool is_controlled) {
  const double length = inputs.line.length;
  const std::optional<double> guess =
      is_controlled ? std::nullopt
                    : Equation{OneEnded::takagi, equation.kind}.root_near(inputs, length / 2);
  return equation.root_near(inputs, std::clamp(guess.value_or(length / 2), 0.0, length));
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
  if (const Side& side = observation.side(); side.is_external())
    return with(Status::external, side.reason);
  if (analysis.kind.phases == 1 && !inputs.line.has_ground)
    return with(Status::unusable, "a fault to ground needs the line's z0");
  if (analysis.is_clipped) return with(Status::unusable, "a channel is clipped during the fault");
  const SourceData far = find_remote_source(observation);
  if (method == OneEnded::eriksson && !far.positive)
    return with(Status::unusable, "it needs remote_z1 in the line file, or the remote record");
  if (analysis.was_dead && (method == OneEnded::eriksson || method == OneEnded::novosel))
    return with(Status::unusable, "the line was dead before the fault");

  // After a single-pole reclosure, only the zero sequence is free of the load.
  if (analysis.was_dead && method == OneEnded::takagi) method = OneEnded::modified_takagi;
  const Equation equation{method, analysis.kind, observation.line().local_source, far};
  const double length = inputs.line.length;
  const bool is_controlled = analysis.has_controlled_source();
  const std::optional<double> distance = solve(equation, inputs, is_controlled);
  if (!distance || !std::isfinite(*distance))
    return with(Status::unusable, "its equation has no solution near the line");

  const double uncertainty = std::hypot(
      phasor_uncertainty(
          [&](const PhasorInputs& varied) { return equation.root_near(varied, *distance); },
          *distance, windows),
      std::max(assumption_error(equation, inputs, *distance, analysis),
               is_controlled ? controlled_source_error(equation, inputs, *distance) : 0),
      std::hypot(observation.pairing().ratio_error, swing_of(windows) / 2) * *distance);
  const double resistance = std::max(0.0, equation.resistance(inputs, *distance).real());
  if (method == OneEnded::eriksson || method == OneEnded::novosel)
    estimate.details.push_back({"resistance_ohm", resistance});
  const Complex apparent =
      Equation{OneEnded::reactance, analysis.kind}.resistance(inputs, *distance);
  estimate.details.push_back({"apparent_ohm", std::max(0.0, apparent.real())});
  estimate.guess = distance;
  if (is_controlled && uncertainty > length / 2)
    return with(Status::unusable,
                "the source behind this end controls its current, as an inverter does");
  const bool is_off_line = *distance > length + uncertainty || *distance < -uncertainty;
  if (is_off_line || apparent.real() < -uncertainty * std::abs(inputs.line.aerial.series)) {
    // A parallel circuit, a series capacitor or a tap may do that to a fault on the line.
    if (*distance < length)
      return with(Status::unusable,
                  "it gives a negative distance or resistance, as with a series capacitor");
    estimate.belief = Belief{{{length, uncertainty, threshold::one_ended_failure}}, 0.5};
    estimate.candidates = {length};
    estimate.uncertainty = uncertainty;
    return with(Status::ambiguous,
                fmt::format("it puts the fault at {:.1f} km; the fault may lie beyond the far bus",
                            *distance / 1e3));
  }
  estimate.distance = distance;
  estimate.uncertainty = uncertainty;
  const bool may_be_beyond = *distance + uncertainty > length && !observation.side().is_internal();
  return with(
      Status::located,
      fmt::format("from the {} loop{}",
                  analysis.kind.phases == 3 ? "three-phase" : analysis.kind.name().substr(0, 2),
                  may_be_beyond ? "; the fault may lie beyond the far bus" : ""));
}

}  // namespace bewley
