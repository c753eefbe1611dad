#include "locators/methods/one_ended.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "locators/phasors/stretches.hpp"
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
  // With equipment on the way, the impedance ahead is not that of the line and that source.
  if (!layout_of(observation.line()).joints.empty()) return {};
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
  constexpr double error_with_both_circuits = 1 * degree;
  if (equation.uses_difference)
    return error_by_angle(equation, inputs, distance, distance, error_with_both_circuits);
  const bool knows_sources = equation.method == OneEnded::eriksson;
  const Complex series = inputs.line.aerial.series;
  const Complex behind = analysis.source_impedance() + std::abs(distance) * series;
  double turned = analysis.was_dead ? 0 : std::abs(std::arg(behind / series)) / 2;
  // After an earlier fault, the change in current is not that of this fault alone.
  if (!analysis.was_dead && !analysis.follows_steady_state()) turned += 3 * usual_error;
  const double angle =
      std::max(knows_sources ? error_with_sources : usual_error, std::min(turned, full_turn / 6));
  const Equation takagi{OneEnded::takagi, equation.kind, {}, {}, equation.parallel};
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
                         {equation.remote_source.positive.value_or(share * line)},
                         equation.parallel};
    error = std::max(error,
                     error_by_angle(exact, inputs, inputs.line.length / 2, distance, usual_error));
  }
  return error;
}

// A fault current that swings shows a series capacitor, which may lie within the line.
double swing_of(const std::vector<LinePhasors>& windows) {
  const ThreePhase whole = windows[0].path.local.change().current;
  double most = 0;
  for (const LinePhasors& part : windows)
    most = std::max(most, size_of(part.path.local.change().current - whole) / size_of(whole));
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
                    : Equation{OneEnded::takagi,  equation.kind,           {}, {},
                               equation.parallel, equation.uses_difference}
                          .root_near(inputs, length / 2);
  return equation.root_near(inputs, std::clamp(guess.value_or(length / 2), 0.0, length));
}

struct Solution {
  std::size_t number = 0;  ///< Of the stretch.
  Stretch stretch;
  Equation equation;
  std::optional<double> distance;  ///< From the start of the stretch.
  bool is_blocked = false;  ///< The fault lies beyond a joint that one end cannot see through.
};

// Each stretch is tried in turn, until the place lies within the stretch.
Solution solve_along(const LinePhasors& line, Equation equation, bool is_controlled) {
  const Stretches stretches(line);
  Solution found;
  for (std::size_t k = 0; k < stretches.size(); ++k) {
    if (stretches.end(k) == stretches.start(k)) continue;
    std::optional<Stretch> stretch = stretches.from_local_end(k);
    found.is_blocked = !stretch;
    if (!stretch) break;
    if (k > 0) equation.local_source = {};
    found = {k, *std::move(stretch), equation};
    found.distance = solve(equation, found.stretch.inputs, is_controlled);
    if (found.distance && found.stretch.start + *found.distance <= stretches.end(k)) break;
  }
  return found;
}

// A fault beyond a capacitor seems nearer, by up to the length of line that has its reactance.
bool may_be_beyond_capacitor(const LinePhasors& line, double distance) {
  double shortening = 0;
  for (const LinePhasors::Junction& joint : line.joints) {
    if (!joint.branch.empty() && joint.branch[0].has(Joint::Kind::capacitor)) return true;
    if (joint.kind != Joint::Kind::capacitor) continue;
    shortening -= joint.positive.imag() / line.path.line.aerial.series.imag();
    if (distance > joint.distance - shortening) return true;
  }
  return false;
}

double uncertainty_of(const Solution& solution, const std::vector<LinePhasors>& windows,
                      Observation& observation, bool is_controlled) {
  const PhasorInputs& inputs = solution.stretch.inputs;
  const double distance = solution.distance.value();
  const double start = solution.stretch.start;
  const auto method = [&](const LinePhasors& varied) -> std::optional<double> {
    const std::optional<Stretch> stretch = Stretches(varied).from_local_end(solution.number);
    Equation equation = solution.equation;
    if (varied.parallel) equation.parallel = &*varied.parallel;
    const std::optional<double> root =
        stretch ? equation.root_near(stretch->inputs, distance) : std::nullopt;
    return root ? std::optional(start + *root) : std::nullopt;
  };
  return std::hypot(
      phasor_uncertainty(method, start + distance, windows),
      std::max(assumption_error(solution.equation, inputs, distance,
                                observation.analysis(observation.local())),
               is_controlled ? controlled_source_error(solution.equation, inputs, distance) : 0),
      std::hypot(observation.pairing().ratio_error, swing_of(windows) / 2) * (start + distance));
}

Estimate with(Estimate estimate, Status status, std::string reason) {
  estimate.status = status;
  estimate.reason = std::move(reason);
  return estimate;
}

// Gives the estimate its place, unless that is not on the line.
Estimate conclude(Estimate estimate, const Solution& solution,
                  const std::vector<LinePhasors>& windows, Observation& observation,
                  bool is_controlled) {
  const Equation& equation = solution.equation;
  const PhasorInputs& inputs = solution.stretch.inputs;
  const double within = solution.distance.value();
  const double distance = solution.stretch.start + within;
  const double length = windows[0].path.line.length;
  const double uncertainty = uncertainty_of(solution, windows, observation, is_controlled);
  if (equation.method == OneEnded::eriksson || equation.method == OneEnded::novosel)
    estimate.details.push_back(
        {"resistance_ohm", std::max(0.0, equation.resistance(inputs, within).real())});
  const Complex apparent =
      Equation{OneEnded::reactance, equation.kind, {}, {}, equation.parallel}.resistance(inputs,
                                                                                         within);
  estimate.details.push_back({"apparent_ohm", std::max(0.0, apparent.real())});
  estimate.guess = distance;
  if (observation.has_checks() && may_be_beyond_capacitor(windows[0], distance + uncertainty))
    return with(estimate, Status::unusable,
                "the fault may lie beyond a series capacitor, and one end cannot tell");
  if (is_controlled && uncertainty > length / 2)
    return with(estimate, Status::unusable,
                "the source behind this end controls its current, as an inverter does");
  const bool is_off_line = distance > length + uncertainty || distance < -uncertainty;
  if (is_off_line || apparent.real() < -uncertainty * std::abs(inputs.line.aerial.series)) {
    // A parallel circuit, a series capacitor or a tap may do that to a fault on the line.
    if (distance < length)
      return with(estimate, Status::unusable,
                  "it gives a negative distance or resistance, as with a series capacitor");
    estimate.belief = Belief{{{length, uncertainty, threshold::one_ended_failure}}, 0.5};
    estimate.candidates = {length};
    estimate.uncertainty = uncertainty;
    return with(estimate, Status::ambiguous,
                fmt::format("it puts the fault at {:.1f} km; the fault may lie beyond the far bus",
                            distance / 1e3));
  }
  estimate.distance = distance;
  estimate.uncertainty = uncertainty;
  const bool may_be_beyond = distance + uncertainty > length && !observation.side().is_internal();
  return with(
      estimate, Status::located,
      fmt::format("from the {} loop{}{}",
                  equation.kind.phases == 3 ? "three-phase" : equation.kind.name().substr(0, 2),
                  equation.parallel != nullptr ? ", with the parallel circuit's current" : "",
                  may_be_beyond ? "; the fault may lie beyond the far bus" : ""));
}

Equation equation_for(OneEnded method, const LinePhasors& line, Observation& observation) {
  const FaultAnalysis& analysis = observation.analysis(observation.local());
  // After a single-pole reclosure, only the zero sequence is free of the load.
  Equation equation{
      analysis.was_dead && method == OneEnded::takagi ? OneEnded::modified_takagi : method,
      analysis.kind, observation.line().local_source, find_remote_source(observation)};
  if (!line.parallel) return equation;
  equation.parallel = &*line.parallel;
  equation.uses_difference = (method == OneEnded::takagi || method == OneEnded::modified_takagi ||
                              method == OneEnded::eriksson) &&
                             line.parallel->is_fault_on_own_circuit(line.path.local) == true &&
                             (!line.parallel->has_only_residual || analysis.kind.phases == 1);
  return equation;
}

}  // namespace

Estimate locate_one_ended(Observation& observation, OneEnded method) {
  if (const auto refusal = observation.phasor_refusal(false)) return *refusal;
  const std::vector<LinePhasors> windows = observation.phasor_windows(false);
  const FaultAnalysis& analysis = observation.analysis(observation.local());
  Estimate estimate;
  if (!analysis.is_clipped) estimate.fault = analysis.kind.name();
  const auto refuse = [&estimate](const char* reason) {
    return with(estimate, Status::unusable, reason);
  };
  if (const Side& side = observation.side(); side.is_external())
    return with(estimate, Status::external, side.reason);
  if (analysis.kind.phases == 1 && !windows[0].path.line.has_ground)
    return refuse("a fault to ground needs the line's z0");
  if (analysis.is_clipped) return refuse("a channel is clipped during the fault");
  const Equation equation = equation_for(method, windows[0], observation);
  if (method == OneEnded::eriksson && !equation.remote_source.positive &&
      !equation.uses_difference) {
    return refuse(windows[0].joints.empty()
                      ? "it needs remote_z1 in the line file, or the remote record"
                      : "it needs a line without equipment or branches on it");
  }
  if (analysis.was_dead && (method == OneEnded::eriksson || method == OneEnded::novosel))
    return refuse("the line was dead before the fault");

  const bool is_controlled = analysis.has_controlled_source() && !equation.uses_difference;
  const Solution solution = solve_along(windows[0], equation, is_controlled);
  // Two ends see through such joints, so their reason for a refusal matters more.
  estimate.is_applicable = windows[0].joints.empty() || observation.remote() == nullptr;
  if (solution.is_blocked) {
    if (solution.distance) estimate.guess = solution.stretch.start + *solution.distance;
    return refuse(
        "the fault lies beyond a series capacitor or an infeed, and one end cannot see through "
        "that");
  }
  if (!solution.distance || !std::isfinite(*solution.distance))
    return refuse("its equation has no solution near the line");
  Estimate found = conclude(estimate, solution, windows, observation, is_controlled);
  if (!equation.uses_difference ||
      found.uncertainty <= threshold::widest_interval * observation.line().length)
    return found;
  // Near the far bus, the errors of the current transformers outweigh the circuits' difference.
  const Solution plain =
      solve_along(windows[0], {OneEnded::takagi, equation.kind, {}, {}, equation.parallel}, false);
  const Estimate other = plain.distance ? conclude(estimate, plain, windows, observation,
                                                   analysis.has_controlled_source())
                                        : found;
  return other.distance && other.uncertainty < found.uncertainty ? other : found;
}

}  // namespace bewley
