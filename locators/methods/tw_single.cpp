#include "locators/methods/tw_single.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "locators/methods/one_ended.hpp"
#include "locators/result/decision.hpp"
#include "locators/thresholds/thresholds.hpp"
#include "locators/waves/clocks.hpp"
#include "locators/waves/echo_likelihood.hpp"
#include "locators/waves/sections.hpp"

namespace bewley {
namespace {

constexpr std::string_view evidence = "the echoes in the";

// A lasting step of current that is small for its voltage means a high resistance, as of an
// inverter.
bool is_resistive_bus(WaveAnalysis& waves, const LineData& line) {
  return waves.bus_over_surge_impedance(line).value_or(1) * threshold::remainder > 1 &&
         waves.front(Measurand::current)->is_step && waves.front(Measurand::current)->is_lasting;
}

// Any other lasting step of current means a bus of low impedance, and a ramp means one of high
// impedance. A pulse means a bus with only a capacitance, or a recorder of currents that filters
// out the rest.
EchoPriors priors_of(WaveAnalysis& waves, Measurand used, const LineData& line) {
  constexpr double usual = 0.95;
  constexpr double shown = 0.99;
  const std::optional<std::string> phases = waves.faulted_phases();
  const double bus = waves.bus_over_surge_impedance(line).value_or(1);
  EchoPriors priors{.is_one_phase = phases && phases->ends_with('G'),
                    .is_reflected = std::abs(std::log(bus)) > threshold::remainder};
  const Front* const current = waves.front(Measurand::current);
  if (waves.modes(Measurand::current) == nullptr) {
    if (used == Measurand::wave) priors.low_impedance = usual;
  } else if (current == nullptr || !current->is_step || is_resistive_bus(waves, line)) {
    priors.low_impedance = 1 - usual;
  } else if (current->is_lasting || waves.modes(Measurand::voltage) == nullptr) {
    priors.low_impedance = current->is_lasting ? shown : usual;
  } else {
    priors.is_capacitive = true;
  }
  return priors;
}

// The estimate has a belief, but no status of its own yet, unless it is a refusal. Its uncertainty
// is that of a place whose echoes run together.
Estimate read_echoes(WaveAnalysis& waves, const LineData& line, std::optional<Measurand> only) {
  std::vector<Measurand> available{Measurand::current, Measurand::wave, Measurand::voltage};
  std::erase_if(available, [&](Measurand of) {
    return of != only.value_or(of) || waves.modes(of) == nullptr;
  });
  if (available.empty())
    return unusable(fmt::format("the record has no {}", measurand_name(only.value())));
  std::erase_if(available, [&](Measurand of) { return waves.front(of) == nullptr; });
  if (available.empty()) return waves.no_wave_estimate();
  const auto is_clipped = [&waves](Measurand of) {
    return waves.terminal().signals(of)->is_clipped;
  };
  // At a resistive bus, the small current flows through a transformer, which blunts each echo.
  if (!only && is_resistive_bus(waves, line)) available = {Measurand::voltage};
  std::ranges::stable_sort(available, {}, is_clipped);
  const auto used =
      std::ranges::find_if(available, [&](Measurand of) { return waves.front(of)->is_step; });
  if (used == available.end())
    return unusable("the first wave is a ramp, not a step, so its echoes run together");
  const Front& front = *waves.front(*used);
  if (!front.is_quiet_before())
    return unusable("the record is disturbed before its first wave, and may begin too late");

  const WaveSpeed speed = WaveSpeed::of(line, front.direction);
  const double round_trip = 2 * line.length / speed.value;
  const Measurand other = *used == Measurand::voltage ? Measurand::current : Measurand::voltage;
  const bool has_other = available.size() > 1 && waves.is_from_line().has_value() &&
                         waves.front(other)->is_step && !is_clipped(other);
  const EchoTrain train =
      find_echoes(waves, *used, has_other ? std::optional(other) : std::nullopt, round_trip);
  if (!train.shows(round_trip / 3) && train.hidden.empty() && train.span > round_trip)
    return unusable("the waves are too blunt for so short a line");
  const EchoPriors priors = priors_of(waves, *used, line);
  const EchoScores scores = line.sections.empty() ? score_echoes(train, line, speed, priors)
                                                  : score_by_lattice(train, line);
  Estimate estimate = unusable(train.span < round_trip ? "the record ends before an echo is seen"
                                                       : "no echo stands out");
  estimate.belief = scores.belief();
  estimate.fault = waves.faulted_phases();
  estimate.uncertainty = scores.blind_zone;
  estimate.details = {{"ta_s", waves.time_of(front, *used)}};
  if (!train.waves.empty()) estimate.reason = fmt::format("{} {}", evidence, measurand_name(*used));
  return estimate;
}

// The estimate's reason so far names the evidence.
void conclude(Estimate& estimate, Decision decision, double length) {
  const bool is_blind = decision.status == Status::located &&
                        decision.places[0].uncertainty >= estimate.uncertainty.value();
  if (is_blind) decision.status = Status::ambiguous;
  decision.apply_to(estimate, length);
  const std::string basis = std::exchange(estimate.reason, "");
  if (!decision.places.empty())
    estimate.details.push_back({"probability", decision.places[0].probability});
  if (decision.status == Status::located) {
    estimate.reason = "from " + basis;
  } else if (is_blind) {
    estimate.reason = "near an end or a joint, " + basis + " run together";
  } else if (decision.status == Status::ambiguous) {
    estimate.reason = fmt::format("the first has a probability of only {:.0f} % by {}",
                                  std::floor(100 * decision.places[0].probability), basis);
  } else if (decision.status == Status::external) {
    estimate.reason = basis + " are those of a fault on the next line";
  } else {
    estimate.reason = "no place stands out in " + basis;
  }
  if (decision.status <= Status::ambiguous) estimate.reason += decision.caution(length);
}

std::optional<Estimate> refusal_of(Observation& observation, bool of_both_ends) {
  if (const std::string reason = observation.local().waves().unusable_reason(); !reason.empty())
    return not_applicable(reason);
  if (auto refusal = observation.wave_refusal(of_both_ends)) return refusal;
  if (const Side& side = observation.side(); side.is_external())
    return Estimate{Status::external, side.reason};
  return std::nullopt;
}

}  // namespace

Estimate locate_tw_single(Observation& observation, std::optional<Measurand> only) {
  if (const auto refusal = refusal_of(observation, false)) return *refusal;
  // A tee reflects waves as a bus does, and the echoes from beyond it fit every branch.
  const std::vector<Joint>& joints = layout_of(observation.line()).joints;
  const auto tee = std::ranges::find_if(
      joints, [](const Joint& joint) { return joint.branch && joint.branch->length > 0; });
  const LineData line =
      tee == joints.end() ? observation.line() : part_of(observation.line(), 0, tee->distance);
  if (line.length == 0) return not_applicable("the line branches at its local end");
  Estimate estimate = read_echoes(observation.local().waves(), line, only);
  if (!estimate.reason.starts_with(evidence)) {
    estimate.uncertainty.reset();
    return estimate;
  }
  std::vector beliefs{estimate.belief.value()};
  Estimate takagi = locate_one_ended(observation, OneEnded::takagi);
  takagi.role.evidence = Evidence::one_ended_phasors;
  if (takagi.status <= Status::ambiguous) {
    beliefs.push_back(belief_of(takagi));
    estimate.reason += ", with the impedance";
  }
  // The rest of a teed line is as probable a place as the part before the tee.
  const Side side = tee == joints.end() ? observation.side() : Side{.beyond = Side{}.on_line};
  conclude(estimate, decide(beliefs, side, line.length, 1), line.length);
  if (tee == joints.end()) return estimate;
  estimate.belief.reset();
  return estimate.status == Status::located ? estimate
                                            : unusable("the echoes show no fault before the tee");
}

Estimate locate_tw_matched(Observation& observation, std::optional<Measurand> only) {
  if (observation.remote() == nullptr)
    return not_applicable("there is no record from the other end");
  if (layout_of(observation.line()).has(Joint::Kind::branch))
    return not_applicable("the line has branches");
  if (observation.timed_wave().obstacle != TimedWave::Obstacle::clocks)
    return not_applicable("it is for two records of waves whose clocks are not in step");
  if (const auto refusal = refusal_of(observation, true)) return *refusal;
  WaveAnalysis& near = observation.local().waves();
  WaveAnalysis& far = observation.remote()->waves();
  if (observation.pairing().is_doubtful || (near.faulted_phases() && far.faulted_phases() &&
                                            near.faulted_phases() != far.faulted_phases()))
    return unusable("the two records may show different faults");
  LineData line = observation.line();
  Estimate estimate = read_echoes(near, line, only);
  line.reverse();
  const Estimate remote = read_echoes(far, line, only);
  if (!estimate.belief) return estimate;
  if (!remote.belief) return unusable("at the remote end, " + remote.reason);
  std::array beliefs{*estimate.belief, *remote.belief};
  // The remote end measures from its own bus, so the error of the line's length is added.
  for (Belief::Place& place : beliefs[1].places) {
    place.distance = line.length - place.distance;
    place.uncertainty = std::hypot(place.uncertainty, line.tolerances.length * line.length);
  }
  const Decision joint = decide(beliefs, {}, line.length);
  estimate.belief = Belief{joint.places, joint.behind + joint.beyond};
  estimate.reason = "the echoes at both ends";
  conclude(estimate, decide(beliefs, observation.side(), line.length), line.length);
  return estimate;
}

}  // namespace bewley
