#include "locators/methods/tw_single.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "locators/methods/one_ended.hpp"
#include "locators/waves/echo_likelihood.hpp"
#include "locators/waves/sections.hpp"

namespace bewley {
namespace {

/// The echoes are not fully independent, so each likelihood is raised to this power.
constexpr double likelihood_exponent = 0.7;
constexpr double required_probability = 0.93;
/// The likelihood that none of the waves is an echo of the fault.
constexpr double no_echo_likelihood = 0.002;
/// The probability of a low-impedance bus, when its voltage and current steps both indicate one.
constexpr double measured_low_impedance = 0.995;

bool is_usable(WaveAnalysis& waves, Measurand measurand) {
  return waves.front(measurand) != nullptr && !waves.terminal().signals(measurand)->is_clipped;
}

// A lasting step of current means a bus of low impedance, and a ramp means one of high impedance. A
// capacitance draws a pulse: its impedance is first low and then high.
double chance_of_low_impedance(WaveAnalysis& waves, Measurand used) {
  if (waves.modes(Measurand::current) == nullptr) return used == Measurand::wave ? 0.8 : 0.6;
  const Front* const current = waves.front(Measurand::current);
  if (current == nullptr || !current->is_step) return 0.05;
  if (!current->is_lasting) return 0.5;
  // A voltage sensor may attenuate a front, so a small voltage step is not complete proof.
  const Front* const voltage = waves.front(Measurand::voltage);
  constexpr double least_surge_impedance = 250;
  const bool is_measured = voltage != nullptr &&
                           waves.terminal().signals(Measurand::voltage)->has_units &&
                           voltage->height > current->height;
  return is_measured && voltage->height < least_surge_impedance * current->height
             ? measured_low_impedance
             : 0.98;
}

// A capacitive bus splits each echo into a lobe that is on time and a later one of opposite sign.
void drop_later_lobes(EchoTrain& train) {
  const std::vector<EchoTrain::Wave> all = train.waves;
  std::erase_if(train.waves, [&](const EchoTrain::Wave& wave) {
    return std::ranges::any_of(all, [&](const EchoTrain::Wave& other) {
      return other.lag < wave.lag && wave.lag - other.lag < 4 * train.width &&
             other.size / wave.size < -0.5;
    });
  });
}

// Echoes have slower fronts than the first wave, and a substation rings. More smoothing is used if
// it raises the echoes' signal-to-noise ratio.
EchoTrain clearest_train(WaveAnalysis& waves, Measurand used, std::optional<Measurand> other,
                         double round_trip) {
  const auto signal_to_noise = [](const EchoTrain& train) {
    std::vector<double> all{0, 0};
    for (const EchoTrain::Wave& wave : train.waves) all.push_back(wave.signal_to_noise);
    std::ranges::sort(all, std::greater{});
    return all[0] + all[1];
  };
  EchoTrain sharp = find_echoes(waves, used, other, 2.1 * round_trip, 1);
  constexpr double good_signal_to_noise = 60;
  if (signal_to_noise(sharp) > good_signal_to_noise || round_trip < 30 * sharp.width) return sharp;
  EchoTrain smooth = find_echoes(waves, used, other, 2.1 * round_trip, 2.5);
  return signal_to_noise(smooth) > 1.2 * signal_to_noise(sharp) ? smooth : sharp;
}

// Returns whether Takagi's method gave an estimate. It may be wrong, so no candidate is excluded.
bool apply_impedance_prior(Observation& observation, std::vector<EchoCandidate>& candidates) {
  const Estimate estimate = locate_one_ended(observation, OneEnded::takagi);
  if (!estimate.distance || !estimate.uncertainty) return false;
  const double deviation = *estimate.uncertainty / 2;
  for (EchoCandidate& candidate : candidates) {
    const double off = (candidate.distance - *estimate.distance) / deviation;
    const double density = observation.line().length / (2.5 * deviation) * std::exp(-off * off / 2);
    candidate.likelihood *= std::pow(0.001 + density, 1 / likelihood_exponent);
  }
  std::ranges::sort(candidates, std::greater{}, &EchoCandidate::likelihood);
  return true;
}

Estimate decide(const std::vector<EchoCandidate>& candidates, double length,
                const std::string& basis) {
  double total = std::pow(no_echo_likelihood, likelihood_exponent);
  for (const EchoCandidate& candidate : candidates)
    total += std::pow(candidate.likelihood, likelihood_exponent);
  const auto chance = [total](const EchoCandidate& of) {
    return std::pow(of.likelihood, likelihood_exponent) / total;
  };
  const EchoCandidate& best = candidates[0];
  Estimate estimate{Status::ambiguous};
  estimate.uncertainty = best.uncertainty;
  estimate.details.push_back({"probability", chance(best)});
  const bool is_at_end = std::abs(best.distance - length / 2) > length / 2 - 2 * best.uncertainty;
  if (chance(best) >= required_probability && !is_at_end) {
    estimate.status = Status::located;
    estimate.distance = best.distance;
    estimate.reason = fmt::format("it explains {} of the echoes in {}", best.echoes, basis);
    return estimate;
  }
  double covered = 0;
  constexpr std::size_t most_named = 4;
  for (const EchoCandidate& candidate : candidates) {
    if (covered >= required_probability || estimate.candidates.size() == most_named ||
        (covered > 0 && chance(candidate) < 0.02))
      break;
    covered += chance(candidate);
    estimate.candidates.push_back(std::clamp(candidate.distance, 0.0, length));
    estimate.uncertainty = std::max(*estimate.uncertainty, candidate.uncertainty);
  }
  if (covered < 0.6) return unusable("no train of echoes stands out in " + basis);
  estimate.reason =
      is_at_end
          ? "the echo takes a whole round trip, so the fault is at an end or beyond"
          : fmt::format("the first has a chance of only {:.0f} % by {}", 100 * chance(best), basis);
  return estimate;
}

}  // namespace

Estimate locate_tw_single(Observation& observation, std::optional<Measurand> only) {
  WaveAnalysis& waves = observation.local().waves();
  if (const std::string reason = waves.unusable_reason(); !reason.empty())
    return not_applicable(reason);
  if (const auto refusal = observation.wave_refusal(false)) return *refusal;
  std::vector<Measurand> available{Measurand::current, Measurand::wave, Measurand::voltage};
  std::erase_if(available, [&](Measurand of) {
    return of != only.value_or(of) || waves.modes(of) == nullptr;
  });
  if (available.empty())
    return unusable(fmt::format("the record has no {}", measurand_name(only.value())));
  if (std::ranges::none_of(available, [&](Measurand of) { return waves.front(of) != nullptr; })) {
    return waves.no_wave_estimate();
  }
  std::erase_if(available, [&](Measurand of) { return !is_usable(waves, of); });
  if (available.empty()) return unusable("the waves are clipped, which makes false echoes");
  const auto used =
      std::ranges::find_if(available, [&](Measurand of) { return waves.front(of)->is_step; });
  if (used == available.end())
    return unusable("the first wave is a ramp, not a step, so its echoes run together");
  const Front& front = *waves.front(*used);
  if (!front.is_quiet_before())
    return unusable("the record is disturbed before its first wave, and may begin too late");
  const bool has_both = available.size() > 1 && waves.is_from_line().has_value();
  // Phasors can distinguish reversed current transformers from a fault behind the recorder.
  const bool is_behind = has_both && waves.is_from_line() == false &&
                         !locate_one_ended(observation, OneEnded::takagi).distance;
  if (is_behind)
    return {Status::external,
            "the first wave came from behind, unless the current transformers are reversed"};

  const LineData& line = observation.line();
  const double round_trip = 2 * line.length / WaveSpeed::of(line).value;
  const Measurand other = *used == Measurand::voltage ? Measurand::current : Measurand::voltage;
  EchoTrain train = clearest_train(
      waves, *used, has_both && waves.front(other)->is_step ? std::optional(other) : std::nullopt,
      round_trip);
  if (*used == Measurand::current && !front.is_lasting) drop_later_lobes(train);
  if (round_trip < 12 * train.width) return unusable("the waves are too blunt for so short a line");
  const double low_impedance_chance = chance_of_low_impedance(waves, *used);
  std::vector<EchoCandidate> candidates = line.sections.empty()
                                              ? score_candidates(train, line, low_impedance_chance)
                                              : score_by_lattice(train, line);
  Estimate estimate = unusable(train.span < round_trip ? "the record ends before an echo is seen"
                                                       : "no echo stands out");
  if (!candidates.empty()) {
    for (EchoCandidate& candidate : candidates)
      candidate.uncertainty =
          std::hypot(candidate.uncertainty, line.length * train.settling / round_trip);
    const bool has_prior = apply_impedance_prior(observation, candidates);
    estimate = decide(
        candidates, line.length,
        fmt::format("the {}{}", measurand_name(*used), has_prior ? ", with the impedance" : ""));
    estimate.details.insert(estimate.details.begin(), {"ta_s", waves.time_of(front, *used)});
    estimate.has_evaluated_reflections = true;
  }
  estimate.sees_other_lines = low_impedance_chance >= measured_low_impedance;
  return estimate;
}

}  // namespace bewley
