#include "locators/phasors/fault_analysis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "locators/phasors/disturbance.hpp"
#include "locators/signal/rank.hpp"
#include "records/base/constants.hpp"

namespace bewley {
namespace {

// In cycles. The first half cycle of a fault is mostly transient. After five cycles, the breaker at
// the far end has usually opened.
constexpr double shortest_fault = 1.15;
constexpr double skipped_cycles = 0.5;
constexpr double longest_window = 3.5;
constexpr double longest_fault = 5;
constexpr double margin = 0.1;
constexpr double shortest_record = shortest_fault + 0.25;  // With the pre-fault part.

// Zero if the line's data do not give it.
double reactance_of(const LineData& line, double frequency) {
  return full_turn * frequency * line.positive.inductance.value_or(0) * line.length;
}

// A load at the far end cannot make the apparent impedance less than the line's reactance. This
// does not hold on a feeder, or with a series capacitor.
bool exceeds_any_load(const PointState& state, const LineData& line, double frequency) {
  return !line.feeder && !line.has_series_capacitor &&
         state.voltage.balanced() < reactance_of(line, frequency) * state.current.balanced();
}

// The 90th percentile of the largest phase, which a transient or a dead time hardly changes.
double usual_peak(const PhaseSamples& phases) {
  std::vector<double> sizes;
  const std::size_t count = phases[0].size();
  for (std::size_t k = 0; k < count; k += 1 + count / 1000) {
    sizes.push_back(
        std::max({std::abs(phases[0][k]), std::abs(phases[1][k]), std::abs(phases[2][k])}));
  }
  return value_of_rank(sizes, sizes.size() * 9 / 10);
}

}  // namespace

FaultAnalysis::FaultAnalysis(Terminal& terminal, const LineData& line) {
  if (terminal.record().phasors.empty()) {
    analyse_waveforms(terminal, line);
  } else {
    take_phasors(terminal, line);
  }
  if (verdict == Verdict::faulted && unusable_reason.empty() &&
      steady_duration * frequency < shortest_fault) {
    unusable_reason = fmt::format("the fault lasts {:.1f} cycles, too short for phasors",
                                  steady_duration * frequency);
  }
}

// A table of pre-fault and fault phasors is taken to show a fault if the two differ.
void FaultAnalysis::take_phasors(Terminal& terminal, const LineData& line) {
  const Record& record = terminal.record();
  frequency = record.origin.frequency.value_or(line.frequency.value_or(usual_power_frequency));
  constexpr double frequency_tolerance = 0.05;
  if (line.frequency && std::abs(frequency / *line.frequency - 1) > frequency_tolerance) {
    terminal.note(fmt::format("the phasors are of {:g} Hz, but the line's data are for {:g} Hz",
                              frequency, *line.frequency));
  }
  PointState& during = given_.emplace();
  for (const auto& [names, part] : {std::pair(&voltage_channels, &PointState::voltage),
                                    {&current_channels, &PointState::current}}) {
    for (std::size_t k = 0; k < 3; ++k) {
      const auto channel = std::ranges::find(record.phasors, names->at(k), &PhasorChannel::name);
      if (channel == record.phasors.end()) {
        reason = unusable_reason = fmt::format("the record has no phasor {}", names->at(k));
        return;
      }
      (before_.state.*part).of.at(k) = channel->before;
      (during.*part).of.at(k) = channel->during;
    }
  }
  has_voltages_ = has_currents_ = true;
  steady_duration = longest_fault / frequency;
  if (size_of(before_.state.voltage) + size_of(during.voltage) < least_primary_voltage)
    unusable_reason = "the voltages must be primary values";
  correct_polarity(terminal);
  const FaultPhasors both = phasors(steady_duration)[0];
  classify(both.during);
  constexpr double rounding = 1e-4;
  const bool differ =
      size_of(both.change().current) > rounding * size_of(both.before.current) + 1e-3 ||
      size_of(both.change().voltage) > rounding * size_of(both.before.voltage);
  verdict = differ ? Verdict::faulted : Verdict::healthy;
  if (!differ) reason = "the voltages and currents stay as they are";
  check_channels(terminal, line);
}

void FaultAnalysis::analyse_waveforms(Terminal& terminal, const LineData& line) {
  const Signals* voltages = terminal.three_phases(Measurand::voltage);
  const Signals* const currents = terminal.three_phases(Measurand::current);
  const std::optional<double> stated = terminal.record().origin.frequency;
  frequency = line.frequency.value_or(stated.value_or(usual_power_frequency));
  if (voltages == nullptr) unusable_reason = "the record has no three-phase voltages";
  if (currents == nullptr) unusable_reason = "the record has no three-phase currents";
  if (voltages == nullptr && currents == nullptr) {
    reason =
        "the record has no three-phase voltages or currents; --voltages and --currents name them";
    return;
  }
  const std::vector<double>& all_times = terminal.record().time;
  reason = "the record is shorter than a cycle and a half";
  if ((all_times.back() - all_times[0]) * frequency < shortest_record) return;
  if (voltages != nullptr && currents != nullptr &&
      (!voltages->has_units || !currents->has_units)) {
    unusable_reason = "the channels are not in volts and amperes";
  } else if (voltages != nullptr && currents != nullptr &&
             usual_peak(terminal.phases(Measurand::voltage)) < least_primary_voltage) {
    unusable_reason =
        "the voltages are secondary values without a ratio; --vt-ratio gives one, and --units "
        "gives the units of a table that is in kV";
    voltages = nullptr;
  }
  has_voltages_ = voltages != nullptr;
  has_currents_ = currents != nullptr;
  is_clipped = (has_voltages_ && voltages->is_clipped) || (has_currents_ && currents->is_clipped);
  const std::vector<double>& time =
      signals_.emplace(terminal, voltages, currents, frequency).time();
  if (time.size() < 8 || (time.back() - time[0]) * frequency < shortest_record) {
    if (time.empty()) reason = "the record has fewer than eight samples to a cycle";
    return;
  }

  reason.clear();
  const double nominal = find_nominal_frequency(*signals_, frequency);
  if (line.frequency && nominal != *line.frequency) {
    terminal.note(fmt::format("the signals are at {:g} Hz, but the line's data are for {:g} Hz",
                              nominal, *line.frequency));
  }
  if (stated && !line.frequency && std::abs(nominal - *stated) > grid_frequency_drift) {
    terminal.note(
        fmt::format("the file says {:g} Hz, but the signals are at {:g} Hz", *stated, nominal));
  }
  frequency = nominal;
  examine_disturbances(terminal, line);
}

// Switching may come before the fault, so the search continues after a harmless disturbance.
void FaultAnalysis::examine_disturbances(Terminal& terminal, const LineData& line) {
  const auto& signals = signals_.value();
  const std::vector<double>& time = signals.time();
  const double nominal = frequency;
  const auto fit_prefault = [&](double end, double earliest) {
    frequency = measure_frequency(signals, end, nominal);
    before_ = fit(std::max(earliest, end - 3 / frequency), end, false);
    correct_polarity(terminal);
  };
  for (double from = time[0]; verdict == Verdict::healthy || !inception;) {
    const std::optional<double> next = find_inception(signals, nominal, from);
    if (!next) break;
    const double earliest = inception ? *inception + 1 / nominal : time[0];
    inception = next;
    verdict = Verdict::unknown;
    fit_prefault(*next - margin / nominal, earliest);
    analyse_disturbance(terminal, line);
    if (may_have_begun_earlier(line)) {
      inception = clearing = std::nullopt;
      steady_duration = 0;
      break;
    }
    from = *next + 2.5 / nominal;
  }
  if (inception) {
    check_channels(terminal, line);
    return;
  }
  fit_prefault(time.back(), time[0]);
  if (is_steady(signals, frequency)) {
    judge_steady_state(before_, "the voltages and currents stay as they are", line);
  } else {
    verdict = Verdict::suspect;
    reason =
        "the record is disturbed from its start; phasors need a quarter of a cycle before the "
        "fault";
  }
}

// A fault that is older than the record seems to begin within the first `blind_cycles`. A true
// inception differs in that the samples before it are a much cleaner sinusoid.
bool FaultAnalysis::may_have_begun_earlier(const LineData& line) {
  constexpr double of_voltage_change = 0.1;
  constexpr double of_current_change = 0.01;
  const std::vector<double>& time = signals_.value().time();
  const double start = inception.value();
  if ((start - time[0]) * frequency > blind_cycles) return false;
  const PhasorFit after = fit(start, start + 1 / frequency, true);
  const PointState change = after.state - before_.state;
  if (before_.voltage_fit_error <= of_voltage_change * size_of(change.voltage) &&
      before_.current_fit_error <= of_current_change * size_of(change.current))
    return false;
  if (verdict == Verdict::healthy) judge_steady_state(after, std::string(reason), line);
  return verdict != Verdict::healthy;
}

void FaultAnalysis::check_channels(Terminal& terminal, const LineData& line) {
  if (verdict != Verdict::faulted || was_dead) return;
  constexpr double dead_channel_unbalance = 0.25;  // A dead channel gives 1, a live grid 0.02.
  constexpr double dead_phase_share = 0.05;        // No load is so unbalanced.
  const auto& [voltage, current] = before_.state;
  // A load counts only if it is well above the noise and 1 % of the surge impedance loading.
  const double least_load =
      10 * before_.current_fit_error + 0.01 * voltage.balanced() / usual_surge_impedance;
  std::string defect;
  if (has_voltages_ && voltage.unbalanced() + std::abs(voltage.zero()) >
                           dead_channel_unbalance * voltage.balanced()) {
    defect =
        "the voltages are far from balanced before the fault; a channel may be dead or reversed";
  } else if (current.largest() > least_load &&
             current.smallest() < dead_phase_share * current.largest()) {
    defect = "one phase has no current before the fault; its channel may be dead, or its pole open";
  } else if (has_phasors() && current.unbalanced() > current.balanced() / 2 &&
             current.largest() >
                 least_load + 2 * phasors(steady_duration)[0].during.current.largest()) {
    defect = "the disturbance is the end of a fault that is older than the record";
  }
  if (!defect.empty()) terminal.note(defect);
  // A larger source impedance means that only a load or an open end is behind the recorder.
  const double weakest_source = 20 * reactance_of(line, frequency) + 3 * usual_surge_impedance;
  if (defect.empty() && has_phasors() && !(std::abs(source_impedance()) < weakest_source)) {
    defect = "this end feeds no current into the fault";
  }
  if (unusable_reason.empty()) unusable_reason = defect;
}

// With one phase reversed, a load's negative and zero sequences are twice its positive sequence.
void FaultAnalysis::correct_polarity(Terminal& terminal) {
  constexpr double load_unbalance = 0.2;  // The most that may remain after the correction.
  const ThreePhase currents = before_.state.current;
  const double size = size_of(currents);
  if (size <= 3 * before_.current_fit_error || size == 0 || std::abs(currents.zero()) < size / 2)
    return;
  for (std::size_t phase = 0; phase < 3; ++phase) {
    ThreePhase corrected = currents;
    corrected.of.at(phase) *= -1;
    if (std::abs(corrected.zero()) + corrected.unbalanced() > load_unbalance * size) continue;
    current_signs_.at(phase) *= -1;
    before_.state.current = corrected;
    terminal.note(fmt::format(
        "the current transformer of phase {} is reversed; the phasors take it the other way round",
        "ABC"[phase]));
  }
}

// Judges a record without an inception. Strong unbalance may still be a fault that is older than
// the record, or one that grew too slowly to show a start.
void FaultAnalysis::judge_steady_state(const PhasorFit& fit, const std::string& if_healthy,
                                       const LineData& line) {
  constexpr double marked_unbalance = 0.1;  // An untransposed line has a few per cent.
  const auto is_unbalanced = [](const ThreePhase& phasors, double fit_error) {
    return phasors.unbalanced() + std::abs(phasors.zero()) >
           std::max(marked_unbalance * phasors.balanced(), fit_error);
  };
  const auto is_live = [](const ThreePhase& phasors, double fit_error) {
    return size_of(phasors) > 2 * fit_error;
  };
  if (is_unbalanced(fit.state.current, fit.current_fit_error) ||
      is_unbalanced(fit.state.voltage, fit.voltage_fit_error)) {
    verdict = Verdict::suspect;
    reason =
        "the line is unbalanced from the record's start: a fault may be older than the record, or "
        "have grown slowly";
  } else if (unusable_reason.empty() && is_live(fit.state.current, fit.current_fit_error) &&
             exceeds_any_load(fit.state, line, frequency)) {
    verdict = Verdict::suspect;
    reason = "the line draws more than a load can: a fault may be older than the record";
  } else if (is_live(fit.state.voltage, fit.voltage_fit_error) ||
             is_live(fit.state.current, fit.current_fit_error)) {
    verdict = Verdict::healthy;
    reason = if_healthy;
  } else {
    reason = "the record holds nothing at power frequency";
  }
}

void FaultAnalysis::analyse_disturbance(Terminal& terminal, const LineData& line) {
  auto& signals = signals_.value();
  const double start = inception.value();
  const double last = signals.time().back();
  if ((last - start) * frequency < shortest_fault) {
    reason = "the record ends less than a cycle after the disturbance begins";
    return;
  }
  clearing = find_clearing(signals, start, frequency);
  const double end =
      std::min(clearing ? *clearing - margin / frequency : last, start + longest_fault / frequency);
  // The oscillations of a series capacitor look like saturation.
  for (std::size_t phase = 0; phase < 3 && !line.has_series_capacitor; ++phase) {
    if (!signals.correct_current(phase, start, end, frequency)) continue;
    terminal.note(
        fmt::format("the current transformer of phase {} saturates; the phasors come from the "
                    "stretches in which it does not",
                    "ABC"[phase]));
  }
  steady_duration = find_steady_end(signals, start, end, frequency) - start;
  const double duration = std::max(steady_duration, shortest_fault / frequency);
  const double from = start + std::clamp(duration - 1 / frequency, 0.0,
                                         std::max(skipped_cycles / frequency,
                                                  duration - longest_window / frequency));
  const PhasorFit after = fit(from, start + duration, true);
  classify(after.state);
  // Ringing leaks into the phasors of a short window.
  decide_verdict(after, 0.4 / std::pow((start + duration - from) * frequency, 3), line);
}

bool FaultAnalysis::was_open(const PointState& now) const {
  constexpr double open_share = 0.01;  // A recorder's crosstalk may show this much current.
  return has_currents_ && size_of(before_.state.current) <
                              open_share * size_of(now.current) + before_.current_fit_error;
}

void FaultAnalysis::classify(const PointState& now) {
  constexpr double induced_share = 0.2;       // A dead line may pick up this share of the voltage.
  constexpr double least_aerial_share = 0.2;  // Pure zero sequence identifies no phase.
  const PointState change = now - before_.state;
  was_dead = has_voltages_ ? size_of(before_.state.voltage) < induced_share * size_of(now.voltage)
                           : was_open(now);
  kind = FaultKind::of(has_currents_ && size_of(change.current.aerial()) >
                                            least_aerial_share * std::abs(change.current.zero())
                           ? change.current
                           : change.voltage);
}

void FaultAnalysis::decide_verdict(const PhasorFit& after, double leakage, const LineData& line) {
  // Switching on a healthy line stays within these limits.
  constexpr double sag = 0.85;
  constexpr double rise = 1.3;
  constexpr double unbalance_of_change = 0.15;
  constexpr double unbalance_of_load = 0.03;  // Relative to the pre-fault or natural load.
  constexpr double unbalance_of_voltage = 0.04;
  const double start = inception.value();
  const PointState& prefault = before_.state;
  const PointState& present = after.state;
  const PointState change = present - prefault;
  const auto is_unbalanced = [leakage](const ThreePhase& by, double of, double fit_error) {
    return std::min(by.unbalanced(), by.balanced()) + std::abs(by.zero()) >
           std::max(of, leakage * fit_error);
  };
  const double voltage = std::max(prefault.voltage.balanced(), present.voltage.balanced());
  const bool has_sagged = has_voltages_ && present.voltage.smallest() < sag * voltage;
  const bool has_risen = present.current.largest() > rise * prefault.current.largest();
  if (clearing && !was_open(present) && !has_risen &&
      (*clearing - start) * frequency < shortest_fault) {
    clearing.reset();
    judge_steady_state(before_, "a breaker opens, with no fault before it", line);
    return;
  }
  const auto is_only_charging = [&] {  // The charging surge far exceeds the steady current.
    return present.current.balanced() <
           fit(start, start + 0.5 / frequency, false).current_fit_error;
  };
  bool is_fault =
      has_currents_
          ? is_unbalanced(change.current,
                          std::max({unbalance_of_change * change.current.balanced(),
                                    unbalance_of_load * prefault.current.balanced(),
                                    unbalance_of_load * voltage / usual_surge_impedance}),
                          after.current_fit_error)
          : is_unbalanced(change.voltage, unbalance_of_voltage * voltage, after.voltage_fit_error);
  if (unusable_reason.empty()) {  // No load reaches 2.5 times the surge impedance loading.
    const bool is_heavy = present.voltage.balanced() <
                          std::max(2 * reactance_of(line, frequency), 0.4 * usual_surge_impedance) *
                              present.current.balanced();
    is_fault = is_fault || (is_heavy && has_risen) ||
               (has_sagged && present.voltage.balanced() > 0.05 * voltage);
  } else if (has_voltages_) {
    is_fault = is_fault || has_sagged;
  } else if (!was_dead && present.current.balanced() > 2 * prefault.current.balanced()) {
    is_fault = true;
  } else if (!is_fault && size_of(change.current) > 0.2 * size_of(prefault.current) &&
             !(was_open(present) && is_only_charging())) {
    reason = "the current changes in balance, which without voltages may be a load or a fault";
    return;
  }
  verdict = is_fault ? Verdict::faulted : Verdict::healthy;
  if (!is_fault)
    reason = was_dead || was_open(present)
                 ? "the line is switched on, and is healthy"
                 : "after the disturbance the line is balanced and healthy, as after switching";
}

PhasorFit FaultAnalysis::fit(double from, double to, bool has_offset) const {
  PhasorFit found = signals_.value().fit(from, to, frequency, has_offset);
  for (std::size_t k = 0; k < 3; ++k) found.state.current.of.at(k) *= current_signs_.at(k);
  return found;
}

bool FaultAnalysis::has_phasors() const {
  return unusable_reason.empty() && steady_duration * frequency >= shortest_fault;
}

std::vector<FaultPhasors> FaultAnalysis::phasors(double duration) const {
  if (given_) {
    PointState during = *given_;
    for (std::size_t k = 0; k < 3; ++k) during.current.of.at(k) *= current_signs_.at(k);
    return {{before_.state, during}};
  }
  const double period = 1 / frequency;
  const double end = inception.value() + duration;
  const double length =
      std::clamp(duration - skipped_cycles * period, period, longest_window * period);
  std::vector<FaultPhasors> all{{before_.state, fit(end - length, end, true).state}};
  const double span = std::max(length, std::min(duration, 1.25 * period)) - period;
  const int steps = static_cast<int>(std::ceil(4 * span / period));
  for (int k = 0; k <= steps; ++k) {
    const double to = end - span * k / std::max(steps, 1);
    all.push_back({before_.state, fit(to - period, to, true).state});
  }
  return all;
}

Complex FaultAnalysis::source_impedance() const {
  const PointState change = phasors(steady_duration)[0].change();
  const ThreePhase current = change.current.aerial();
  return -dot(change.voltage, current) / dot(current, current);
}

bool FaultAnalysis::looks_forward() const {
  // In degrees. For a reverse fault, dV / dI is the impedance of the inductive network in front,
  // and its angle lies between these limits. For a forward fault the angle is opposite.
  constexpr double most_resistive = 15;
  constexpr double most_reactive = 115;
  const double degrees = std::arg(-source_impedance()) / degree;
  return degrees < most_resistive || degrees > most_reactive;
}

void FaultAnalysis::reverse_currents() {
  for (double& sign : current_signs_) sign = -sign;
  before_.state.current = -1.0 * before_.state.current;
}

}  // namespace bewley
