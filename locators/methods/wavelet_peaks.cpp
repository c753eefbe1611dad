#include "locators/methods/wavelet_peaks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "locators/methods/faulted_half.hpp"
#include "locators/signal/dwt.hpp"
#include "locators/waves/wave_speed.hpp"
#include "records/input/units.hpp"

namespace bewley {
namespace {

/// The detail is decimated: it has one coefficient for this many samples.
constexpr std::size_t samples_per_coefficient = 2;
/// The eight taps of db4 spread one front over this many coefficients.
constexpr std::size_t coefficients_per_wave = 4;
/// A round trip must hold the first wave and the second, or their peaks cannot be separate.
constexpr double shortest_round_trip = 2 * coefficients_per_wave * samples_per_coefficient;
/// Noise alone exceeds this multiple of its RMS in fewer than one of a million coefficients.
constexpr double noise_threshold = 5;
/// A fraction of the largest coefficient within one round trip. A line's lumped losses reflect 2 %
/// of a wave, and a front's place between two samples changes its peak up to threefold.
constexpr double least_peak = 0.06;
/// In samples. A peak may lie one coefficient before or after its front, so tau is within this.
constexpr double time_resolution = 2 * samples_per_coefficient;

// The coefficients at which the two peaks are.
struct Peaks {
  std::size_t first = 0;
  std::optional<std::size_t> second;
};

std::size_t largest_in(const std::vector<double>& sizes, std::size_t from, std::size_t count) {
  const std::span range = std::span(sizes).subspan(from, std::min(count, sizes.size() - from));
  return from + static_cast<std::size_t>(std::ranges::max_element(range) - range.begin());
}

// A wave begins where the detail rises above the threshold. Its peak is the largest of its
// coefficients. `reach` is one round trip, in coefficients.
Peaks find_peaks(const std::vector<double>& sizes, const FirstArrival& arrival, std::size_t reach) {
  const std::size_t start = static_cast<std::size_t>(arrival.sample) / samples_per_coefficient;
  Peaks peaks{largest_in(sizes, start, coefficients_per_wave - 1)};
  const std::size_t end = std::min(peaks.first + reach + 1, sizes.size());
  const double threshold = std::max(noise_threshold * arrival.noise,
                                    least_peak * sizes[largest_in(sizes, start, end - start)]);
  for (std::size_t k = start + coefficients_per_wave; k < end; ++k) {
    // The tail of a slow front only falls, so a new wave must exceed the coefficients before it.
    if (sizes[k] < threshold || sizes[k] <= std::max(sizes[k - 1], sizes[k - 2])) continue;
    peaks.second = largest_in(sizes, k, coefficients_per_wave - 1);
    break;
  }
  return peaks;
}

struct Half {
  Verdict verdict;
  bool is_certain = false;
};

// The thesis compares the fault with one at mid-line. The ground mode's lag allows that comparison
// without the fault's time. A fault with no ground wave usually lets little pass through it.
Verdict likelier_reflector(double lag, double round_trip, std::optional<double> ground_lag,
                           std::optional<double> speed_ratio) {
  if (!ground_lag || !speed_ratio) return {Reflector::fault, "but the other half is possible too"};
  const double lag_from_middle = (*speed_ratio - 1) * round_trip / 4;
  const bool is_fault_near = *ground_lag < lag_from_middle;
  return {is_fault_near == (lag < round_trip / 2) ? Reflector::fault : Reflector::far_bus,
          "by the ground mode's lag, but the other half is possible too"};
}

// The decimated detail does not keep a wave's sign or size, so the half is judged from the samples.
Half judge_half(const Modes& modes, const Wavelet& wavelet, const FirstArrival& arrival, double lag,
                double round_trip, std::optional<double> speed_ratio) {
  const EchoFilter filter(modes, wavelet, arrival);
  const EchoProfile aerial = filter.aerial_profile(modes, 2 * (round_trip + 2 * time_resolution));
  const std::optional<double> ground_lag = find_ground_lag(modes, filter, round_trip, speed_ratio);
  if (const auto echo = aerial.earliest(lag - time_resolution, lag + time_resolution, 1)) {
    const Verdict verdict = judge_reflector(
        {filter, aerial, *echo, round_trip, samples_per_coefficient, ground_lag, speed_ratio});
    if (verdict.reflector) return {verdict, true};
  }
  return {likelier_reflector(lag, round_trip, ground_lag, speed_ratio)};
}

// `lag` is in samples, and `sample_length` is the distance that one sample of it stands for.
Estimate place_fault(const LineData& line, double lag, double sample_length, const Half& half) {
  const double way = std::min(lag * sample_length, line.length);
  double uncertainty =
      time_resolution * sample_length + WaveSpeed::of(line).relative_uncertainty * way;
  // So early a peak may be the repeat of an echo that is hidden in the first peak.
  if (lag < shortest_round_trip) uncertainty = std::max(uncertainty, way);
  if (!half.is_certain) uncertainty += std::abs(line.length - 2 * way);
  const bool is_from_fault = half.verdict.reflector == Reflector::fault;
  return {.status = Status::located,
          .reason = fmt::format("the second peak came from the {}, {}",
                                is_from_fault ? "fault" : "far bus", half.verdict.basis),
          .distance = is_from_fault ? way : line.length - way,
          .uncertainty = std::min(uncertainty, line.length)};
}

std::optional<Estimate> refusal_of_input(Observation& observation, const Wavelet& wavelet) {
  Terminal& terminal = observation.local().terminal();
  const Record& record = terminal.record();
  const LineData& line = observation.line();
  if (!record.phasors.empty()) return not_applicable("the record holds only phasors");
  if (!line.sections.empty() || layout_of(line).has(Joint::Kind::branch))
    return not_applicable("two peaks cannot tell the fault's echo from a joint's");
  const std::optional<double> speed = line.wave_speed();
  if (!speed) return unusable("the line data give no wave speed: add c1, or travel_time");
  if (const std::size_t needed = fewest_samples(wavelet, 1); record.time.size() < needed) {
    return unusable(
        fmt::format("the record has {} samples, and {} are needed", record.time.size(), needed));
  }
  const std::optional<double> interval = terminal.interval();
  if (!interval) return not_applicable("the samples are not evenly spaced");
  if (const double round_trip = 2 * line.length / *speed / *interval;
      round_trip < shortest_round_trip && observation.has_checks()) {
    return not_applicable(fmt::format(
        "at {} a wave's round trip on the line is {:.1f} samples, and two peaks need {:g}",
        format_quantity(1 / *interval, Dimension::frequency), round_trip, shortest_round_trip));
  }
  if (terminal.signals(Measurand::voltage) == nullptr)
    return not_applicable("the record has no three-phase voltages");
  return std::nullopt;
}

Estimate without_first_peak(Observation& observation, const Modes& modes, const Wavelet& wavelet) {
  if (const auto refusal = observation.wave_refusal(false)) return *refusal;
  if (find_first_arrival({{modes.aerial.back()}, {}, modes.least_noise}, wavelet, 1, 1))
    return unusable("only the beta mode shows a wave, as for a fault between phases B and C");
  return unusable("no peak of the detail stands out from the noise");
}

}  // namespace

Estimate locate_by_wavelet_peaks(Observation& observation) {
  const Wavelet wavelet = usual_wavelet();
  if (const auto refusal = refusal_of_input(observation, wavelet)) return *refusal;
  Terminal& terminal = observation.local().terminal();
  const Modes& modes = *observation.local().waves().modes(Measurand::voltage);
  const Modes alpha{{modes.aerial[0]}, {}, modes.least_noise};
  const std::optional<FirstArrival> arrival = find_first_arrival(alpha, wavelet, 1, 1);
  if (!arrival) return without_first_peak(observation, modes, wavelet);
  if (const auto refusal = observation.wave_refusal(false)) return *refusal;
  if (const Front* const front = observation.local().waves().front(Measurand::voltage);
      front != nullptr && !front->is_quiet_before() && observation.has_checks())
    return unusable("the record is disturbed before its first peak, and may begin too late");

  const LineData& line = observation.line();
  const double speed = line.wave_speed().value() * ModeMix::of(line).speed_ratio;
  const double speed_error = WaveSpeed::of(line).relative_uncertainty;
  const double interval = terminal.interval().value();
  const double round_trip = 2 * line.length / speed / interval;
  const auto reach = static_cast<std::size_t>((round_trip * (1 + speed_error) + time_resolution) /
                                              samples_per_coefficient);
  std::vector<double> sizes = dwt(alpha.aerial[0], wavelet).detail;
  sizes.resize(alpha.aerial[0].size() / samples_per_coefficient);  // The rest is mirrored signal.
  for (double& size : sizes) size = std::abs(size);
  auto [first, second] = find_peaks(sizes, *arrival, reach);
  if (!second && !observation.has_checks() && first + 1 < sizes.size())
    second = largest_in(sizes, first + 1, reach);

  const auto time_of = [&](std::size_t coefficient) {
    return terminal.record().time[samples_per_coefficient * coefficient + 1];
  };
  if (!second) {
    Estimate refusal =
        unusable(first + reach >= sizes.size() ? "the record ends before a second peak is seen"
                                               : "no second peak stands out within one round trip");
    refusal.details = {{"ta_s", time_of(first)}};
    return refusal;
  }
  const auto lag = static_cast<double>(samples_per_coefficient * (*second - first));
  Estimate estimate = place_fault(
      line, lag, speed * interval / 2,
      judge_half(modes, wavelet, *arrival, lag, round_trip, speed_ratio_of(line, speed)));
  estimate.details = {
      {"ta_s", time_of(first)}, {"tb_s", time_of(*second)}, {"tau_s", lag * interval}};
  return estimate;
}

}  // namespace bewley
