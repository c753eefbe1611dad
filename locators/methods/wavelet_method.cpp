#include "locators/methods/wavelet_method.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "locators/methods/faulted_half.hpp"
#include "locators/result/decision.hpp"
#include "locators/signal/rank.hpp"
#include "locators/waves/wave_speed.hpp"

namespace bewley {
namespace {

constexpr int highest_level = 10;
/// At level j a wave's peak and side lobes fill about 2^j times this many samples. A round trip
/// must be twice that long, or no echo can be separated from the first wave.
constexpr double samples_per_wave = 4;

/// A fraction of the largest echo. At worst (lightning) the fault's echo is a fifth of the far one.
constexpr double least_echo = 0.1;
/// A fraction of the line. An estimate with a larger uncertainty is reported as ambiguous.
constexpr double widest_location = 0.1;

/// s: how much a few nanofarads on a bus delay an echo.
constexpr double bus_delay = 1e-6;

// The line, measured in samples.
struct SampledLine {
  double start = 0;       ///< s
  double interval = 0;    ///< s
  double round_trip = 0;  ///< Samples.
  double speed_error = 0;
  double length = 0;
  std::optional<double> speed_ratio;
  int coarsest = 0;

  [[nodiscard]] double distance(double lag) const { return length * lag / round_trip; }
};

SampledLine sampled_line_of(const LineData& line, double speed, double start, double interval) {
  // A speed from L and C at power frequency is good to about 1 %, a measured one to 0.2 %.
  const ModeMix mix = ModeMix::of(line);
  SampledLine sampled{start, interval, 2 * line.length / (speed * mix.speed_ratio) / interval,
                      (line.stated_wave_speed ? 0.002 : 0.01) + mix.spread, line.length};
  sampled.speed_ratio = speed_ratio_of(line, speed);
  const double levels = std::log2(sampled.round_trip / (2 * samples_per_wave));
  sampled.coarsest = static_cast<int>(std::clamp(levels, 0.0, double{highest_level}));
  return sampled;
}

struct LevelResult {
  Estimate estimate;
  bool is_clear = false;  ///< The second wave overlaps no other, and comes from within the line.
  bool is_late = false;   ///< The second wave comes after the filter's reach, so is not ringing.
};

LevelResult place_fault(const EchoEvidence& evidence, const SampledLine& line) {
  const double lag = std::min(evidence.second.lag, line.round_trip);
  const double resolution = evidence.filter.resolution();
  const double if_fault = line.distance(lag);
  const double if_far_bus = line.length - if_fault;
  const double overlap = overlap_error(evidence);
  double uncertainty = line.distance(evidence.tolerance / 2 + bus_delay / line.interval + overlap) +
                       line.speed_error * if_fault;

  const auto [reflector, basis] = judge_reflector(evidence);
  const bool is_at_end = line.round_trip - lag < resolution;
  Estimate estimate;
  if (is_at_end) {
    estimate.reason =
        "the second wave took a whole round trip, so the fault is at an end or beyond";
    uncertainty += line.distance(resolution);
  } else if (reflector) {
    estimate.distance = reflector == Reflector::fault ? if_fault : if_far_bus;
    estimate.reason = fmt::format("the second wave came from the {}, {}",
                                  reflector == Reflector::fault ? "fault" : "far bus", basis);
  } else if (std::abs(line.round_trip - 2 * lag) < resolution) {
    estimate.distance = if_fault;
    estimate.reason = "the waves from the fault and from the far bus come together";
    uncertainty += std::abs(if_fault - if_far_bus);
  } else {
    estimate.reason =
        fmt::format("the second wave came from the fault or from the far bus; {}", basis);
  }
  estimate.guess = estimate.distance.value_or(if_fault);
  if (estimate.distance && uncertainty > widest_location * line.length) {
    estimate.distance.reset();
    estimate.reason = "the waves are too blunt, or too close together, to be told apart";
  }
  estimate.status = estimate.distance ? Status::located : Status::ambiguous;
  if (!estimate.distance) {
    estimate.candidates = {std::min(if_fault, if_far_bus), std::max(if_fault, if_far_bus)};
  }
  estimate.uncertainty = std::min(uncertainty, line.length);
  return {std::move(estimate), overlap == 0 && !is_at_end,
          lag > evidence.filter.reach() + resolution};
}

// The modes that are read, and those of the other measurand if the record has it.
struct ModeSets {
  const Modes& modes;
  const Modes* other;
};

// A wave from the line changes voltage and current in the same ratio as the first wave did.
bool is_from_behind(const Modes& other, const Wavelet& wavelet, const FirstArrival& arrival,
                    const EchoProfile& aerial, double lag) {
  const EchoProfile profile = EchoFilter(other, wavelet, arrival).aerial_profile(other, lag + 1);
  const auto at = static_cast<std::size_t>(std::lround(lag));
  if (profile.last_lag() < static_cast<double>(at)) return false;
  std::vector<double> sizes(profile.ratios.size());
  std::ranges::transform(profile.ratios, sizes.begin(),
                         [](auto ratio) { return std::norm(ratio); });
  const double quartile = std::sqrt(value_of_rank(sizes, sizes.size() / 4));
  const double mismatch = std::abs(profile.at(at) - aerial.at(at));
  return mismatch > 0.6 * (std::abs(profile.at(at)) + std::abs(aerial.at(at))) &&
         mismatch > 8 * quartile && quartile < 0.03;
}

// The echoes of a fault near either end decay until the round trip is nearly over. If an isolated
// wave comes before then, it is the true second wave, and the earlier peak was only ringing.
bool is_ringing(const EchoProfile& aerial, const Echo& second, const EchoFilter& filter,
                const SampledLine& line) {
  const double pause = 2 * second.lag + filter.resolution();
  const auto stands_alone = [&](const Echo& late) {
    return std::ranges::none_of(aerial.peaks, [&](const Echo& other) {
      return other.lag < late.lag - pause && other.lag > late.lag - 2 * pause &&
             3 * other.size > late.size;
    });
  };
  constexpr double slowest_ring = 3e-5;  // s. No line trap rings more slowly.
  return second.lag * line.interval < slowest_ring &&
         std::ranges::any_of(aerial.peaks, [&](const Echo& late) {
           return late.lag > 3 * pause &&
                  late.lag < line.round_trip * (1 - line.speed_error) - pause &&
                  late.size > 0.3 * second.size && stands_alone(late);
         });
}

LevelResult locate_at_level(const ModeSets& sets, const Wavelet& wavelet,
                            const FirstArrival& arrival, const SampledLine& line) {
  const auto& [modes, other] = sets;
  const EchoFilter filter(modes, wavelet, arrival);
  const double tolerance = std::ldexp(1.0, arrival.level);
  const double longest = line.round_trip * (1 + line.speed_error) + tolerance;
  const EchoProfile aerial = filter.aerial_profile(modes, 2 * longest + tolerance);
  const std::optional<Echo> second = aerial.earliest(tolerance, longest, least_echo);

  LevelResult result;
  if (second) {
    result = place_fault(
        {filter, aerial, *second, line.round_trip, tolerance,
         find_ground_lag(modes, filter, line.round_trip, line.speed_ratio), line.speed_ratio},
        line);
    if (result.is_clear && other != nullptr &&
        is_from_behind(*other, wavelet, arrival, aerial, second->lag)) {
      result.estimate = unusable("the second wave came from behind, as from a neighbouring line");
    } else if (is_ringing(aerial, *second, filter, line)) {
      result = {unusable("the first wave rings, as behind a line trap"), true, true};
    }
  } else {
    result.estimate.reason = aerial.last_lag() < longest
                                 ? "the record ends before a second wave is seen"
                                 : "no second wave stands out from the noise within one round trip";
  }
  std::vector<Detail>& details = result.estimate.details;
  const double first_time = line.start + filter.arrival() * line.interval;
  details.push_back({"ta_s", first_time});
  if (second) {
    details.push_back({"tb_s", first_time + second->lag * line.interval});
    details.push_back({"tau_s", second->lag * line.interval});
  }
  details.push_back({"level", static_cast<double>(arrival.level)});
  return result;
}

// A ringing front, as on a line of lumped sections, gives many peaks at fine levels but one at a
// coarser level. If no level is clear, the echoes really are close, and the finest level is used.
Estimate locate_in(const ModeSets& sets, const WaveletMethod& method, const SampledLine& line) {
  const int coarsest = method.level.value_or(std::max(1, line.coarsest));
  std::optional<Estimate> finest;
  for (int level = method.level.value_or(1); level <= coarsest;) {
    const auto arrival = find_first_arrival(sets.modes, method.wavelet, level, coarsest);
    if (!arrival) break;
    LevelResult result = locate_at_level(sets, method.wavelet, *arrival, line);
    if (finest ? result.is_clear && result.is_late : result.is_clear || result.estimate.distance) {
      return std::move(result.estimate);
    }
    if (!finest) finest = std::move(result.estimate);
    level = arrival->level + 1;
  }
  return finest.value_or(Estimate{Status::no_fault, "no wave stands out from the noise"});
}

}  // namespace

WaveletMethod WaveletMethod::read(const Field& settings, std::optional<Measurand> signal) {
  const auto name = settings.find("wavelet");
  WaveletMethod method{name ? read_wavelet(*name) : usual_wavelet(), std::nullopt, signal};
  if (const auto level = settings.find("level")) {
    method.level = static_cast<int>(level->integer(1, highest_level));
  }
  return method;
}

Estimate WaveletMethod::operator()(Observation& observation) const {
  WaveAnalysis& waves = observation.local().waves();
  const Record& record = waves.terminal().record();
  if (!record.phasors.empty()) return not_applicable(waves.unusable_reason());
  if (!observation.line().sections.empty() ||
      layout_of(observation.line()).has(Joint::Kind::branch))
    return not_applicable("two waves cannot tell the fault's echo from a joint's; tw-single can");
  const std::optional<double> speed = observation.line().wave_speed();
  if (!speed) return unusable("the line data give no wave speed: add c1, or travel_time");
  if (const std::size_t needed = fewest_samples(wavelet, level.value_or(1));
      record.time.size() < needed) {
    return unusable(
        fmt::format("the record has {} samples, and {} are needed", record.time.size(), needed));
  }
  const std::optional<double> interval = waves.terminal().interval();
  if (!interval) return not_applicable("the samples are not evenly spaced");
  const SampledLine line = sampled_line_of(
      observation.line(), *speed,
      record.time.at(std::min(waves.first_sample(), record.time.size() - 1)), *interval);
  if (line.coarsest < level.value_or(1) && observation.has_checks()) {
    return not_applicable(
        fmt::format("at {} a wave's round trip on the line is {:.1f} samples, and {:g} are needed",
                    format_quantity(1 / *interval, Dimension::frequency), line.round_trip,
                    std::ldexp(2 * samples_per_wave, level.value_or(1))));
  }

  Estimate best = unusable(fmt::format("the record has no three-phase {}",
                                       signal ? measurand_name(*signal) : "voltages or currents"));
  bool has_weak_wave = false;
  for (const Measurand tried : {Measurand::voltage, Measurand::current, Measurand::wave}) {
    if (tried != signal.value_or(tried) || waves.modes(tried) == nullptr) continue;
    if (waves.terminal().signals(tried)->is_clipped) {
      best = unusable("the waves are clipped, which makes false echoes");
      continue;
    }
    const Measurand other = tried == Measurand::voltage ? Measurand::current : Measurand::voltage;
    const bool has_other =
        waves.modes(other) != nullptr && !waves.terminal().signals(other)->is_clipped;
    best = locate_in({*waves.modes(tried), has_other ? waves.modes(other) : nullptr}, *this, line);
    if (best.status == Status::no_fault) {
      has_weak_wave =
          has_weak_wave || (waves.unusable_reason().empty() && waves.front(tried) != nullptr);
      continue;
    }
    if (const auto refusal = observation.wave_refusal(false)) return *refusal;
    const Front* const front = waves.front(tried);
    if (front != nullptr && !front->is_quiet_before() && observation.has_checks())
      return unusable("the record is disturbed before its first wave, and may begin too late");
    break;
  }
  // No neighbouring line's echo can mislead it here, so its place is evidence of its own.
  if (best.distance && observation.line().is_alone) best.belief = belief_of(best);
  if (best.status != Status::no_fault) return best;
  if (!has_weak_wave) return waves.no_wave_estimate();
  return observation.wave_refusal(false).value_or(
      unusable("there is a wave, but too weak for the wavelet's detail to show"));
}

}  // namespace bewley
