#include "locators/waves/wave_analysis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "locators/thresholds/thresholds.hpp"
#include "locators/waves/balance.hpp"
#include "locators/waves/wave_speed.hpp"
#include "records/input/units.hpp"

namespace bewley {
namespace {

double surge_impedance(const LineData& line) {
  return line.positive.inductance ? *line.positive.inductance * WaveSpeed::of(line).value
                                  : usual_surge_impedance;
}

double samples_per_round_trip(const LineData& line, double interval) {
  return 2 * line.length / WaveSpeed::of(line).value / interval;
}

// In siemens: the line's charging current over its voltage.
double charging_per_volt(const LineData& line) {
  return full_turn * line.frequency.value_or(usual_power_frequency) * line.length /
         WaveSpeed::of(line).value / surge_impedance(line);
}

}  // namespace

void WaveAnalysis::begin_at(double time) {
  const std::vector<double>& times = terminal_->record().time;
  const auto first =
      static_cast<std::size_t>(std::ranges::lower_bound(times, time) - times.begin());
  if (first == first_sample_) return;
  modes_ = {};
  fronts_ = {};
  first_sample_ = first;
}

std::string WaveAnalysis::unusable_reason() const {
  if (!terminal_->record().phasors.empty()) return "the record holds only phasors";
  const std::vector<double>& time = terminal_->record().time;
  const double rate = static_cast<double>(time.size() - 1) / (time.back() - time[0]);
  constexpr std::size_t fewest = 64;
  if (time.size() < fewest)
    return fmt::format("the record has {} samples, and {} are needed", time.size(), fewest);
  if (rate < least_wave_rate && !accepts_any_rate_)
    return fmt::format("the record's rate is {}, and waves need 100 kHz",
                       format_quantity(rate, Dimension::frequency));
  if (first_sample_ + fewest > time.size()) return "the record of the waves shows another fault";
  if (!terminal_->interval()) return "the samples are not evenly spaced";
  for (const Measurand measurand : {Measurand::current, Measurand::voltage, Measurand::wave}) {
    if (terminal_->signals(measurand) != nullptr) return "";
  }
  return "the record has no three-phase voltages or currents; --voltages and --currents name them";
}

Estimate WaveAnalysis::no_wave_estimate() const {
  constexpr std::size_t fewest = 256;  // In a shorter record, too many samples lie near an edge.
  if (terminal_->record().time.size() < fewest)
    return unusable("no wave is found, but the record is too short to be sure");
  return {Status::no_fault, "no wave stands out from the noise"};
}

const Modes* WaveAnalysis::modes(Measurand measurand) {
  const Signals* const signals = terminal_->signals(measurand);
  if (signals == nullptr) return nullptr;
  std::optional<Modes>& modes = modes_.at(static_cast<std::size_t>(measurand));
  if (modes) return &*modes;
  PhaseSamples phases = terminal_->take_phases(measurand);
  for (std::vector<double>& phase : phases)
    phase.erase(phase.begin(), phase.begin() + static_cast<std::ptrdiff_t>(
                                                   std::min(first_sample_, phase.size() - 1)));
  modes = clarke_modes(std::move(phases), signals->least_noise);
  return &*modes;
}

const Front* WaveAnalysis::front(Measurand measurand) {
  const Modes* const of = modes(measurand);
  if (of == nullptr) return nullptr;
  auto& front = fronts_.at(static_cast<std::size_t>(measurand));
  if (!front) front = find_clear_front(*of, terminal_->interval().value());
  return *front ? &**front : nullptr;
}

double WaveAnalysis::time_of(const Front& front, Measurand measurand) const {
  const std::vector<double>& skews = terminal_->signals(measurand)->skews;
  return terminal_->record().time[first_sample_] + front.arrival * terminal_->interval().value() +
         std::reduce(skews.begin(), skews.end()) / static_cast<double>(skews.size());
}

const Front* WaveAnalysis::any_front() {
  const Front* const of_voltage = front(Measurand::voltage);
  const Front* const of_current = front(Measurand::current);
  if (of_voltage == nullptr || of_current == nullptr)
    return of_voltage != nullptr ? of_voltage : of_current;
  return of_voltage->arrival < of_current->arrival ? of_voltage : of_current;
}

std::optional<double> WaveAnalysis::first_arrival() {
  std::optional<double> first;
  for (const Measurand measurand : {Measurand::voltage, Measurand::current, Measurand::wave}) {
    if (const Front* const wave = front(measurand))
      first = std::min(time_of(*wave, measurand), first.value_or(HUGE_VAL));
  }
  return first;
}

std::optional<bool> WaveAnalysis::is_from_line() {
  const Front* const voltage = front(Measurand::voltage);
  const Front* const current = front(Measurand::current);
  if (voltage == nullptr || current == nullptr || !current->is_quiet_before() ||
      voltage->direction.size() != current->direction.size())
    return std::nullopt;
  const double apart = std::abs(voltage->arrival - current->arrival);
  if (apart > 3 * (voltage->smoothing + current->smoothing) + voltage->rise + current->rise)
    return std::nullopt;
  const double cosine = std::inner_product(voltage->direction.begin(), voltage->direction.end(),
                                           current->direction.begin(), 0.0);
  return std::abs(cosine) > 0.7 ? std::optional(cosine < 0) : std::nullopt;
}

std::optional<double> WaveAnalysis::bus_over_surge_impedance(const LineData& line) {
  if (!is_from_line()) return std::nullopt;
  return front(Measurand::voltage)->height /
         (surge_impedance(line) * front(Measurand::current)->height);
}

// The first wave of a fault on one phase lies along that phase. That of a fault between two phases
// lies across the third, and has no ground mode. Other faults may lie in any direction.
std::optional<std::string> WaveAnalysis::faulted_phases() {
  for (const Measurand measurand : {Measurand::current, Measurand::wave, Measurand::voltage}) {
    const Front* const wave = front(measurand);
    if (wave == nullptr || wave->direction.size() != 2) continue;
    const double sectors = std::atan2(wave->direction[1], wave->direction[0]) / (full_turn / 12);
    const long sector = std::lround(sectors);
    if (std::abs(sectors - static_cast<double>(sector)) > threshold::remainder) return std::nullopt;
    const std::vector<double>& ground = modes(measurand)->ground;
    const auto first = ground.begin() + static_cast<std::ptrdiff_t>(wave->peak);
    const auto reach = std::lround(1e-3 / terminal_->interval().value());
    const auto [least, most] =
        std::minmax_element(first, first + std::min(reach, ground.end() - first));
    const double in_ground = (*most - *least) / wave->height;
    if (sector % 2 == 0 ? in_ground < threshold::remainder : in_ground > threshold::most_unbalance)
      return std::nullopt;
    const double angle = static_cast<double>(sector) * full_turn / 12;
    if (!stays_along(*modes(measurand), wave->peak, terminal_->interval().value(), angle))
      return std::nullopt;
    constexpr std::array names{"AG", "CA", "CG", "BC", "BG", "AB"};
    return names.at(static_cast<std::size_t>((sector + 6) % 6));
  }
  return std::nullopt;
}

std::optional<Complex> WaveAnalysis::load_current(const LineData& line) {
  const Front* const first = any_front();
  if (first == nullptr || modes(Measurand::voltage) == nullptr) return std::nullopt;
  const double end = first->arrival - 10 * first->smoothing;
  const double start = end - samples_per_round_trip(line, terminal_->interval().value()) / 4;
  const Complex current = mean(Measurand::current, start, end);
  const double voltage = level(Measurand::voltage, start, end);
  // A recorder that filters out power frequency shows less voltage than the wave has.
  const Front* const wave = front(Measurand::voltage);
  if (wave == nullptr || voltage < wave->height / 2 ||
      std::abs(current) <
          voltage * (charging_per_volt(line) + threshold::least_current / usual_surge_impedance))
    return std::nullopt;
  return current;
}

Complex WaveAnalysis::mean(Measurand measurand, double from, double to) {
  const Modes* const of = modes(measurand);
  if (of == nullptr) return 0;
  const auto count = static_cast<double>(of->aerial[0].size());
  const auto first = static_cast<std::ptrdiff_t>(std::clamp(from, 0.0, count - 1));
  const auto end =
      static_cast<std::ptrdiff_t>(std::clamp(to, static_cast<double>(first + 1), count));
  const auto of_mode = [=](const std::vector<double>& mode) {
    return std::reduce(mode.begin() + first, mode.begin() + end) / static_cast<double>(end - first);
  };
  return {of_mode(of->aerial[0]), of->aerial.size() > 1 ? of_mode(of->aerial[1]) : 0};
}

double WaveAnalysis::level(Measurand measurand, double from, double to) {
  return std::abs(mean(measurand, from, to));
}

// A fault's echoes are at most a round trip apart, so a wave after a quiet round trip is the first.
// One bad channel may unbalance the voltages or the currents, but a fault unbalances both.
bool WaveAnalysis::begins_in_fault(const LineData& line) {
  const double interval = terminal_->interval().value();
  const double round_trip = samples_per_round_trip(line, interval);
  bool is_judged = false;
  for (const Measurand measurand : {Measurand::voltage, Measurand::current}) {
    const Front* const wave = front(measurand);
    if (wave == nullptr) continue;
    if (wave->arrival > round_trip) return false;
    const double quiet = std::clamp(wave->arrival - 4 * wave->smoothing - 2 * wave->rise, 0.0,
                                    static_cast<double>(wave->peak));
    if (!is_unbalanced(*modes(measurand), static_cast<std::size_t>(quiet), interval, wave->height))
      return false;
    is_judged = true;
  }
  return is_judged;
}

// A recorder that filters out power frequency shows zero before any wave. So the line counts as
// dead only if the voltage stays up afterwards, or if a live bus fed no charging current before.
bool WaveAnalysis::is_energising(const LineData& line) {
  if (modes(Measurand::voltage) == nullptr) return false;
  const double interval = terminal_->interval().value();
  // Most records start with load current, so the search for waves can be skipped.
  constexpr double start = 32;
  const double voltage = level(Measurand::voltage, 0, start);
  const Signals* const currents = terminal_->signals(Measurand::current);
  const double current = level(Measurand::current, 0, start);
  if (currents != nullptr && current > charging_per_volt(line) * voltage &&
      current > 0.01 * currents->peak)
    return false;
  const Front* const first = any_front();
  if (first == nullptr) return false;
  const double round_trip = samples_per_round_trip(line, interval);
  const double quiet_end = first->arrival - 10 * first->smoothing;
  const double before = level(Measurand::voltage, quiet_end - round_trip, quiet_end);
  const double after = level(Measurand::voltage, first->arrival, first->arrival + 4 * round_trip);
  const Front* const wave = front(Measurand::voltage);
  if (wave == nullptr) return false;
  if (before < 0.05 * after) return after > 0.25 * wave->height;
  if (modes(Measurand::current) == nullptr || before < wave->height / 2) return false;
  const double charging = before * charging_per_volt(line);
  return level(Measurand::current, quiet_end - round_trip, quiet_end) < 0.05 * charging &&
         level(Measurand::current, first->arrival, first->arrival + round_trip) > charging / 10;
}

// On a healthy line the current stays near or below its first value. With a fault, the current
// grows on every round trip.
bool WaveAnalysis::draws_fault_current(const LineData& line) {
  const Front* const first = any_front();
  if (first == nullptr) return false;
  const double round_trip = samples_per_round_trip(line, terminal_->interval().value());
  const double start = first->arrival;
  const double late = level(Measurand::current, start + 3 * round_trip, start + 5 * round_trip);
  const double voltage = std::max(level(Measurand::voltage, start - round_trip, start),
                                  level(Measurand::voltage, start, start + 4 * round_trip));
  return late > 2.5 * level(Measurand::current, start, start + round_trip) &&
         late > 1.5 * voltage / surge_impedance(line);
}

}  // namespace bewley
