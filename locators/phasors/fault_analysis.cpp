#include "locators/phasors/fault_analysis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "locators/phasors/wiring.hpp"
#include "locators/thresholds/thresholds.hpp"

namespace bewley {
namespace {

// The load that flows again when a single pole closes. It is that of the record's first state,
// turned as the voltages of the other two phases have turned since then.
ThreePhase returning_load(const Timeline& timeline, const LineState& state) {
  const std::vector<LineState>& states = timeline.states();
  const auto open = std::find_if(states.rbegin(), states.rend(), [&state](const LineState& each) {
    return each.end <= state.start && each.condition == LineState::Condition::open;
  });
  if (!state.was_dead || open == states.rend() ||
      std::ranges::count(open->has_no_current, true) != 1)
    return {};
  const PointState& load = states[0].during.state;
  const auto pole = static_cast<std::size_t>(std::ranges::find(open->has_no_current, true) -
                                             open->has_no_current.begin());
  const Complex turn =
      state.during.state.voltage.across(pole) * std::conj(load.voltage.across(pole));
  return std::polar(1.0, std::arg(turn)) * load.current;
}

// An inverter does not control the zero-sequence current, so that current still shows a ground
// fault.
FaultKind kind_by_voltages(const PointState& change) {
  FaultKind kind = FaultKind::of(change.voltage);
  if (3 * std::abs(change.current.zero()) > threshold::remainder * change.current.largest())
    kind.is_grounded = true;
  return kind;
}

}  // namespace

void WindowPhasors::scale(ThreePhase PointState::*part, Complex factor) {
  for (PointState* const state : {&before, &during}) state->*part = factor * state->*part;
  if (part != &PointState::current) return;
  mimic = factor * mimic;
  swing = factor * swing;
}

FaultAnalysis::FaultAnalysis(Terminal& terminal, const Timeline& timeline, const LineData& line)
    : reason(timeline.obstacle()), unusable_reason(reason), frequency(timeline.frequency()) {
  if (!terminal.record().phasors.empty()) take_table(terminal, line);
}

FaultAnalysis::FaultAnalysis(Terminal& terminal, Timeline& timeline, LineState state,
                             const LineData& line)
    : verdict(state.condition == Verdict::open ? Verdict::healthy : state.condition),
      reason(state.reason),
      unusable_reason(timeline.unusable_reason()),
      frequency(timeline.frequency()),
      was_dead(state.was_dead),
      state_(std::move(state)) {
  if (state_.start == timeline.states()[0].start) return;
  inception = state_.start;
  if (state_.condition == Verdict::open) return;
  duration = state_.end - state_.start;
  Oscillogram& signals = timeline.signals();
  // A relay's filter changes the shape of the first cycle, and that of a saturated current.
  const bool is_raw = terminal.record().origin.filter_cycles == 0;
  if (unusable_reason.empty() && is_raw) measure_first_energy(signals);
  const auto [from, to] = timeline.window(state_.start, state_.end);
  is_clipped = !signals.restore_clipped(state_.start, to, frequency);
  // The oscillations of a series capacitor look like saturation, and so do an inverter's controls.
  const bool may_saturate = verdict == Verdict::faulted && is_raw && !line.has_series_capacitor &&
                            state_.during.state.current.largest() >
                                threshold::harmless_rise * state_.before.state.current.largest();
  for (std::size_t phase = 0; phase < 3 && may_saturate; ++phase) {
    if (!signals.correct_current(phase, state_.start, to, frequency)) continue;
    terminal.note(
        fmt::format("the current transformer of phase {} saturates; the phasors come from the "
                    "stretches in which it does not",
                    "ABC"[phase]));
  }
  is_saturated_ = signals.was_corrected(state_.start, to);
  measure(signals, from, to, line);
  kind = kind_of(windows_[0].change() -
                 PointState{{}, windows_[0].mimic + returning_load(timeline, state_)});
  if (has_controlled_source()) kind = kind_by_voltages(windows_[0].change());
  check_channels(terminal, line);
  const bool is_too_short = duration * frequency < threshold::shortest_state ||
                            std::ranges::any_of(windows_, [](const WindowPhasors& window) {
                              return size_of(window.during.current) == 0;
                            });
  if (unusable_reason.empty() && is_too_short) {
    unusable_reason =
        fmt::format("the fault lasts {:.1f} cycles, too short for phasors", duration * frequency);
  }
}

void FaultAnalysis::measure(const Oscillogram& signals, double from, double to,
                            const LineData& line) {
  windows_.clear();
  std::optional<Oscillogram> charges;
  if (line.has_series_capacitor) charges = signals.with_charges(frequency);
  add_window(signals, charges ? &*charges : nullptr, from, to, line);
  // Parts that are half as long, but no longer than two cycles, overlap by at least half.
  const double part = std::max((to - from) / 2, std::min(1 / frequency, (to - from) * 3 / 4));
  for (const double share : {0.0, 0.5, 1.0}) {
    const double start = from + share * (to - from - part);
    add_window(signals, charges ? &*charges : nullptr, start, start + part, line);
  }
}

// The drop R i + L di/dt has the phasor Z I + L drift, which is Z (I + drift / (R / L + j omega)).
void FaultAnalysis::add_window(const Oscillogram& signals, const Oscillogram* charges, double from,
                               double to, const LineData& line) {
  const PhasorFit fit = signals.fit(from, to, frequency, true);
  const auto factor = [this](const SequenceData& of) {
    const double damping = of.inductance ? of.resistance.value_or(0) / *of.inductance : 0;
    return 1.0 / Complex(damping, full_turn * frequency);
  };
  const Complex zero = factor(line.zero) * fit.current_drift.zero();
  WindowPhasors& window = windows_.emplace_back(WindowPhasors{{state_.before.state, fit.state}});
  window.mimic =
      factor(line.positive) * fit.current_drift.aerial() + ThreePhase{{zero, zero, zero}};
  // An inductive network smooths the current, so it is never rougher than the voltage by itself.
  const PointState change = window.change();
  window.distortion = std::fmax(
      0, (fit.current_fit_error - state_.before.current_fit_error) / change.current.largest() -
             fit.voltage_fit_error / change.voltage.largest());
  window.during.current = window.during.current + window.mimic;
  if (charges == nullptr) return;
  // A shorter fit has no constant term, and would take the constant of integration for a sinusoid.
  window.swing = (to - from) * frequency < 1
                     ? -2.0 * window.mimic
                     : Complex(0, 1) * charges->fit(from, to, frequency, true).state.current -
                           window.during.current;
}

// A table of pre-fault and fault phasors is taken to show a fault if the two differ.
void FaultAnalysis::take_table(Terminal& terminal, const LineData& line) {
  const Record& record = terminal.record();
  frequency = record.origin.frequency.value_or(frequency);
  if (line.frequency && std::abs(frequency - *line.frequency) > threshold::frequency_drift) {
    terminal.note(fmt::format("the phasors are of {:g} Hz, but the line's data are for {:g} Hz",
                              frequency, *line.frequency));
  }
  WindowPhasors given;
  for (const auto& [names, part] : {std::pair(&voltage_channels, &PointState::voltage),
                                    {&current_channels, &PointState::current}}) {
    for (std::size_t k = 0; k < 3; ++k) {
      const auto channel = std::ranges::find(record.phasors, names->at(k), &PhasorChannel::name);
      if (channel == record.phasors.end()) {
        reason = unusable_reason = fmt::format("the record has no phasor {}", names->at(k));
        return;
      }
      (given.before.*part).of.at(k) = channel->before;
      (given.during.*part).of.at(k) = channel->during;
    }
  }
  auto& [before, during] = static_cast<FaultPhasors&>(given);
  const bool is_loaded = size_of(before.current) > threshold::resolution * size_of(during.current);
  if (const auto wiring =
          find_wiring({before.voltage, given.change().voltage},
                      {is_loaded ? before.current : ThreePhase{}, given.change().current})) {
    for (PointState* const state : {&before, &during})
      state->current = rewired(state->current, *wiring);
    terminal.note(describe_currents(*wiring));
  }
  windows_ = {given};
  state_.before.state = before;
  state_.follows_steady_state = true;
  duration = threshold::longest_fault / frequency;
  if (size_of(before.voltage) + size_of(during.voltage) < threshold::least_primary_voltage)
    unusable_reason = "the voltages must be primary values";
  was_dead = size_of(before.voltage) < threshold::remainder * size_of(during.voltage);
  kind = kind_of(given.change());
  constexpr double rounding = 1e-4;
  const bool differ = size_of(given.change().current) > rounding * (size_of(before.current) + 1) ||
                      size_of(given.change().voltage) > rounding * size_of(before.voltage);
  verdict = differ ? Verdict::faulted : Verdict::healthy;
  if (!differ) reason = "the voltages and currents stay as they are";
  check_channels(terminal, line);
}

void FaultAnalysis::check_channels(Terminal& terminal, const LineData& line) {
  if (verdict != Verdict::faulted || was_dead) return;
  const auto& [voltage, current] = state_.before.state;
  const double least_load = 2 * state_.before.current_fit_error / threshold::remainder +
                            threshold::least_current * voltage.balanced() / usual_surge_impedance;
  std::string defect;
  if (unbalance_of(voltage) > threshold::remainder * voltage.balanced()) {
    defect =
        "the voltages are far from balanced before the fault; a channel may be dead or reversed";
  } else if (current.largest() > least_load &&
             current.smallest() < threshold::least_current * current.largest()) {
    defect = "one phase has no current before the fault; its channel may be dead, or its pole open";
  }
  if (!defect.empty()) terminal.note(defect);
  // A larger source impedance means that only a light load or an open end is behind the recorder.
  const double reactance =
      full_turn * frequency * line.positive.inductance.value_or(0) * line.length;
  const double weakest_source = reactance / (1 - threshold::confidence) + 3 * usual_surge_impedance;
  has_infeed = !has_phasors() || std::abs(source_impedance()) < weakest_source;
  if (unusable_reason.empty()) unusable_reason = defect;
}

// A fault in front feeds energy into the passive network behind the recorder. That holds for any
// network, and shows before a current transformer saturates. A wave of the ground mode may come
// over from a parallel circuit, so only the aerial modes count.
void FaultAnalysis::measure_first_energy(const Oscillogram& signals) {
  const double end = state_.start + std::min(duration, threshold::shortest_state / frequency);
  std::array<std::vector<double>, 6> changes;
  for (std::size_t k = 0; k < changes.size(); ++k)
    changes.at(k) = signals.change(k, state_.before.state, state_.start, end, frequency);
  double product = 0;
  std::array<double, 2> squares{};
  for (std::size_t k = 0; k < changes[0].size(); ++k) {
    for (std::size_t phase = 0; phase < 3; ++phase) {
      const std::size_t next = (phase + 1) % 3;
      const double voltage = changes.at(phase)[k] - changes.at(next)[k];
      const double current = changes.at(3 + phase)[k] - changes.at(3 + next)[k];
      product += voltage * current;
      squares[0] += voltage * voltage;
      squares[1] += current * current;
    }
  }
  if (state_.follows_steady_state && product != 0)
    first_energy_ = product / std::sqrt(squares[0] * squares[1]);
}

Complex FaultAnalysis::source_impedance() const {
  const PointState change = windows_[0].change();
  const ThreePhase current = change.current.aerial();
  return -dot(change.voltage, current) / dot(current, current);
}

std::optional<bool> FaultAnalysis::looks_forward() const {
  if (!has_phasors() || was_dead || !has_infeed) return std::nullopt;
  if (std::abs(first_energy_) > 0.5) return first_energy_ * current_sign_ < 0;
  // A source lies between a resistance and an inductance, and minus a source is the reverse.
  const double forward = std::cos(std::arg(source_impedance()) - full_turn / 6);
  return std::abs(forward) > 0.5 ? std::optional(forward > 0) : std::nullopt;
}

bool FaultAnalysis::is_inductive() const {
  const Complex impedance = looks_forward() == false ? -source_impedance() : source_impedance();
  return impedance.imag() > std::abs(impedance.real());
}

bool FaultAnalysis::has_controlled_source() const {
  if (!has_phasors() || was_dead || is_saturated_ || is_clipped) return false;
  const PointState change = windows_[0].change();
  const Complex impedance = source_impedance();
  const ThreePhase voltage = change.voltage.aerial();
  if (voltage.largest() < threshold::mismatch * windows_[0].before.voltage.balanced() / 2)
    return false;
  return size_of(voltage + impedance * change.current.aerial()) >
             threshold::unexplained_by_source * size_of(voltage) ||
         (impedance.imag() > 0 && impedance.real() < -threshold::mismatch * std::abs(impedance));
}

bool FaultAnalysis::is_distorted() const {
  return is_saturated_ || is_clipped || windows_[0].distortion > threshold::current_gain;
}

void FaultAnalysis::reverse_currents() {
  current_sign_ = -current_sign_;
  for (WindowPhasors& window : windows_) window.scale(&PointState::current, -1);
}

}  // namespace bewley
