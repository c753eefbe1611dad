#include "locators/timeline/timeline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "locators/signal/rank.hpp"
#include "locators/thresholds/thresholds.hpp"
#include "locators/timeline/changes.hpp"

namespace bewley {
namespace {

using enum LineState::Condition;
constexpr std::size_t voltages = Oscillogram::voltages;
constexpr std::size_t currents = Oscillogram::currents;

/// A factor. A current that grows by more has risen.
constexpr double rise = 1.3;
/// Cycles. A series capacitor takes up to this time to charge until its varistor conducts.
constexpr double varistor_onset = 2;

// The 90th percentile of the largest phase, which a transient or a dead time hardly changes.
double usual_peak(const Oscillogram& signals) {
  std::vector<double> sizes;
  for (std::size_t k = 0; k < signals.time().size(); ++k) {
    const auto size = [&](std::size_t phase) { return std::abs(signals.channels().at(phase)[k]); };
    sizes.push_back(std::max({size(0), size(1), size(2)}));
  }
  return value_of_rank(sizes, sizes.size() - 1 - sizes.size() / 10);
}

// The RMS of the currents' noise before `end`, from differences that leave out the harmonics.
double white_noise(const Oscillogram& signals, double end) {
  constexpr double gain = 20;  // The sum of the squares of 1, 3, 3 and 1.
  const std::size_t count = signals.index_at(end);
  double most = 0;
  for (std::size_t channel = currents; channel < currents + 3 && signals.has(currents); ++channel) {
    const std::vector<double>& values = signals.channels().at(channel);
    double sum = 0;
    for (std::size_t k = 3; k < count; ++k)
      sum += std::pow(values[k] - 3 * values[k - 1] + 3 * values[k - 2] - values[k - 3], 2);
    most = std::max(most, std::sqrt(sum / gain / static_cast<double>(count)));
  }
  return most;
}

bool is_live(const ThreePhase& phasors, double fit_error) {
  return size_of(phasors) > 2 * fit_error;
}

// A: the surge impedance loading at this voltage.
double natural_load(const ThreePhase& voltage) {
  return voltage.balanced() / usual_surge_impedance;
}

}  // namespace

FaultKind kind_of(const PointState& change) {
  // A current of pure zero sequence, as from a grounded transformer, identifies no phase.
  const bool has_phase =
      size_of(change.current.aerial()) > threshold::mismatch * std::abs(change.current.zero());
  return FaultKind::of(has_phase ? change.current : change.voltage);
}

double unbalance_of(const ThreePhase& phasors) {
  return phasors.unbalanced() + std::abs(phasors.zero());
}

Timeline::Timeline(Terminal& terminal, const LineData& line) : revision_(terminal.revision()) {
  const Record& record = terminal.record();
  filter_cycles_ = record.origin.filter_cycles;
  transition_cycles_ = line.has_series_capacitor ? varistor_onset : 0;
  // A capacitor cancels up to two thirds of the line's reactance, but none of its asymmetry. So the
  // load current may be three times as unbalanced.
  constexpr double compensation_factor = 3;
  most_current_unbalance_ =
      (line.has_series_capacitor ? compensation_factor : 1) * threshold::most_unbalance;
  const std::optional<double> stated = record.origin.frequency;
  frequency_ = line.frequency.value_or(stated.value_or(usual_power_frequency));
  if (!record.phasors.empty()) return;
  const Signals* const voltage = terminal.three_phases(Measurand::voltage);
  const Signals* const current = terminal.three_phases(Measurand::current);
  if (voltage == nullptr) unusable_reason_ = "the record has no three-phase voltages";
  if (current == nullptr) unusable_reason_ = "the record has no three-phase currents";
  obstacle_ =
      "the record has no three-phase voltages or currents; --voltages and --currents name them";
  if (voltage == nullptr && current == nullptr) return;
  const auto is_too_short = [this](const std::vector<double>& time) {
    return (time.back() - time[0]) * frequency_ < threshold::settling + threshold::shortest_state;
  };
  obstacle_ = fmt::format("the record lasts only {:.2f} cycles, too short for phasors",
                          (record.time.back() - record.time[0]) * frequency_);
  if (is_too_short(record.time)) return;
  signals_.emplace(terminal, voltage != nullptr, current != nullptr, frequency_);
  obstacle_ = "the record has fewer than eight samples to a cycle";
  if (signals_->time().empty() || is_too_short(signals_->time())) return;
  obstacle_.clear();
  if (unusable_reason_.empty() && (!voltage->has_units || !current->has_units)) {
    unusable_reason_ = "the channels are not in volts and amperes";
  } else if (unusable_reason_.empty() && usual_peak(*signals_) < threshold::least_primary_voltage) {
    unusable_reason_ =
        "the voltages are secondary values without a ratio; --vt-ratio gives one, and --units "
        "gives the units of a table that is in kV";
    signals_.emplace(terminal, false, true, frequency_);
  }

  const double nominal = find_nominal_frequency(*signals_, frequency_);
  if (line.frequency && nominal != *line.frequency) {
    terminal.note(fmt::format("the signals are at {:g} Hz, but the line's data are for {:g} Hz",
                              nominal, *line.frequency));
  }
  if (stated && !line.frequency && std::abs(nominal - *stated) > threshold::frequency_drift) {
    terminal.note(
        fmt::format("the file says {:g} Hz, but the signals are at {:g} Hz", *stated, nominal));
  }
  frequency_ = nominal;
  if (!line.feeder && !line.has_series_capacitor)
    reactance_ = full_turn * frequency_ * line.positive.inductance.value_or(0) * line.length;
  if (current != nullptr)
    open_current_ = threshold::resolution * threshold::remainder * current->peak;
  cut();
}

void Timeline::cut() {
  const std::vector<double>& time = signals().time();
  const ChangeFinder finder(signals(), frequency_);
  const double shortest = threshold::shortest_state / frequency_;
  const double end = finder.next(time[0], time[0] + shortest).value_or(time.back());
  const double steady_end = end - threshold::margin / frequency_;
  frequency_ = measure_frequency(signals(), steady_end, frequency_);
  LineState& first = states_.emplace_back(LineState{time[0], end, healthy});
  first.during =
      signals().fit(std::max(time[0], steady_end - 3 / frequency_), steady_end, frequency_, false);
  first.before = first.during;
  // Peak to peak, noise spans about six times its RMS.
  open_current_ += threshold::resolution * first.during.state.current.largest() +
                   6 * std::min(first.during.current_fit_error, white_noise(signals(), end));
  first.has_no_current = without_current(first.start, first.end);
  while (states_.back().end < time.back()) {
    LineState state = following(states_.back().end);
    state.end = end_of_state(finder, state);
    if (const std::optional<double> pulse_end = end_of_pulse(state)) {
      const LineState pulse = judged(state, *pulse_end);
      if (pulse.condition == faulted) state.end = *pulse_end;
    }
    states_.push_back(judged(state, state.end));
  }
  judge_first_state();
}

// A new state, with the healthy state that it is compared with.
LineState Timeline::following(double start) const {
  const LineState& last = states_.back();
  LineState state{start, start, unknown, "", last.before, {}, last.was_dead};
  const double steady_end = start - threshold::margin / frequency_;
  const double settled = last.start + 1 / frequency_;
  if (last.condition == open) {
    state.before = {};
    state.was_dead = true;
  } else if (last.condition == healthy && states_.size() > 1 &&
             steady_end - settled > threshold::settling / frequency_) {
    state.before = signals().fit(std::max(settled, steady_end - 3 / frequency_), steady_end,
                                 frequency_, false);
    state.was_dead = false;
    state.follows_steady_state = true;
  }
  if (states_.size() == 1) state.follows_steady_state = true;
  return state;
}

// Within a fault, the transients may look like changes. So a change must be abrupt and step the
// phasors, unless a current stops or starts.
double Timeline::end_of_state(const ChangeFinder& finder, const LineState& state) const {
  const double shortest = threshold::shortest_state / frequency_;
  const double settled = state.start + filter_cycles_ / frequency_;
  for (double from = settled + 2 * shortest;;) {
    const double start = settled + shortest / 4;
    const std::optional<double> change = finder.next(start, from);
    if (!change) return signals().time().back();
    const std::array<bool, 3> silent = without_current(state.start, *change);
    if (const std::optional<double> opening = filtered_opening(silent, *change))
      return std::max(*opening, from);
    const double later = std::min(*change + 1 / frequency_, signals().time().back());
    if (silent != without_current(*change, later)) return *change;
    // The voltage of an open line may ring for a long time.
    const bool is_open =
        silent == std::array{true, true, true} && judged(state, *change).condition == open;
    if (!is_open && finder.is_abrupt(start, *change) && is_step(state, *change)) return *change;
    from = std::max(from, *change) + shortest / 2;
  }
}

// Behind a relay's filter, a current dies away slowly after its pole has opened. So a change that
// is soon followed by no current is that opening, and the filter's length gives its time.
std::optional<double> Timeline::filtered_opening(const std::array<bool, 3>& silent,
                                                 double change) const {
  const double period = 1 / frequency_;
  const std::vector<double>& time = signals().time();
  for (std::size_t k = signals().index_at(change + period / 2);
       filter_cycles_ > 0 && k < time.size(); ++k) {
    const double quiet_from = time[k] - (threshold::settling + threshold::margin) * period;
    if (quiet_from > change + (filter_cycles_ + threshold::settling) * period) break;
    if (std::ranges::count(without_current(time[k] - period, time[k]), true) >
        std::ranges::count(silent, true))
      return quiet_from - filter_cycles_ * period;
  }
  return std::nullopt;
}

// A saturating CT changes only the currents, and a CCVT's transient only the voltages. A change of
// the fault changes both by the same share.
bool Timeline::is_step(const LineState& state, double time) const {
  const double period = 1 / frequency_;
  if (time - state.start < transition_cycles_ * period) return false;
  const auto without_offset = [&](double from, double to) {
    const PhasorFit fit = signals().fit(from, to, frequency_, true);
    return PointState{fit.state.voltage,
                      fit.state.current + Complex(0, -period / full_turn) * fit.current_drift};
  };
  const PointState earlier = without_offset(std::max(state.start, time - period), time);
  const PointState step =
      without_offset(time, std::min(time + period, signals().time().back())) - earlier;
  const PointState change = earlier - state.before.state;
  const auto steps = [&](std::size_t channel, ThreePhase PointState::*part) {
    return !signals().has(channel) ||
           size_of(step.*part) > threshold::mismatch * size_of(change.*part);
  };
  return (steps(voltages, &PointState::voltage) && steps(currents, &PointState::current)) ||
         judged(state, time).condition != faulted;
}

// A weak fault goes out too gently to show a change. Its current is then a pulse that dies away.
std::optional<double> Timeline::end_of_pulse(const LineState& state) const {
  const double period = 1 / frequency_;
  const double end = std::min(state.end, state.start + threshold::longest_fault * period);
  if (!signals().has(currents) || state.was_dead || filter_cycles_ > 0) return std::nullopt;
  const std::size_t first = signals().index_at(state.start);
  const std::size_t reach =
      (signals().index_at(state.start + threshold::shortest_state * period) - first) / 2;
  std::vector<double> sizes(signals().index_at(end) - first);
  for (std::size_t channel = currents; channel < currents + 3; ++channel) {
    std::vector<double> sums =
        signals().change(channel, state.before.state, state.start, end, frequency_);
    std::partial_sum(sums.begin(), sums.end(), sums.begin());
    for (std::size_t k = reach; k + reach < sums.size(); ++k)
      sizes[k] = std::hypot(sizes[k], sums[k + reach] - sums[k - reach]);
  }
  if (sizes.empty()) return std::nullopt;
  const double least = threshold::remainder * std::ranges::max(sizes);
  std::size_t last = sizes.size() - 1;
  while (last > 0 && sizes[last] <= least) --last;
  const double time = signals().time()[first + last];
  return end - time > period && time - state.start > threshold::shortest_state * period / 2
             ? std::optional(time)
             : std::nullopt;
}

std::array<double, 2> Timeline::window(double start, double end) const {
  const double cycles =
      std::min((end - start) * frequency_ - threshold::margin, threshold::longest_fault);
  const double skipped = std::max(
      std::clamp(cycles - 1, 0.0, std::max(threshold::settling, cycles / 3 - threshold::margin)),
      std::min(filter_cycles_ * (1 + threshold::shortest_state), cycles - threshold::settling));
  return {start + skipped / frequency_, start + cycles / frequency_};
}

std::array<bool, 3> Timeline::without_current(double start, double end) const {
  std::array<bool, 3> found{};
  end -= threshold::margin / frequency_;
  start = std::clamp(std::min(std::midpoint(start, end), end - threshold::settling / frequency_),
                     std::max(start, end - 1 / frequency_), std::max(start, end));
  const std::size_t first = signals().index_at(start);
  const std::size_t last = std::max<std::size_t>(signals().index_at(end), 1) - 1;
  const bool is_long = (end - start) * frequency_ > 2 * threshold::shortest_state;

  for (std::size_t phase = 0; phase < 3 && signals().has(currents) && first + 2 < last; ++phase) {
    const std::vector<double>& values = signals().channels().at(currents + phase);
    // A CT's subsidence current is almost a straight line, which falls slowly. A piece of a
    // sinusoid is as straight only if it is short or steep.
    const bool may_slope =
        is_long && std::abs(values[last] - values[first]) <
                       open_current_ + threshold::remainder * std::abs(values[first]);
    double most = 0;
    for (std::size_t k = first; k < last; ++k) {
      const double share = static_cast<double>(k - first) / static_cast<double>(last - first);
      most = std::max(
          most,
          std::abs(values[k] - (may_slope ? std::lerp(values[first], values[last], share) : 0)));
    }
    found.at(phase) = most <= open_current_;
  }
  return found;
}

LineState Timeline::part(double start, double end) const {
  LineState state = *std::find_if(states_.begin(), states_.end() - 1, [=](const LineState& each) {
    return std::midpoint(start, end) < each.end;
  });
  if (state.start == states_[0].start || state.condition == open) return state;
  if (start > state.start + threshold::shortest_state / frequency_) {
    state.start = start;
    state.follows_steady_state = false;
  }
  return judged(state, std::min(end, state.end));
}

const LineState& Timeline::before(const LineState& state) const {
  return *std::find_if(states_.rbegin(), states_.rend() - 1,
                       [&state](const LineState& each) { return each.end <= state.start; });
}

LineState Timeline::judged(LineState state, double end) const {
  state.end = end;
  const auto [from, to] = window(state.start, end);
  state.during = signals().fit(from, to, frequency_, true);
  const PointState& now = state.during.state;
  if (signals().has(voltages) &&
      size_of(state.before.state.voltage) < threshold::remainder * size_of(now.voltage)) {
    state.before = {};
    state.was_dead = true;
  }
  state.kind = kind_of(state.change());
  state.has_no_current = without_current(state.start, end);
  // A pole is known to be open only if its current could be seen before, or if the line is dead.
  const PointState& load = states_[0].during.state;
  const bool is_dead = signals().has(voltages) &&
                       now.voltage.largest() < threshold::remainder * load.voltage.smallest();
  bool has_open_pole = false;
  for (std::size_t phase = 0; phase < 3; ++phase) {
    const bool was_seen =
        threshold::remainder * std::abs(load.current.of.at(phase)) > open_current_;
    has_open_pole = has_open_pole || (state.has_no_current.at(phase) && (is_dead || was_seen));
  }
  judge_disturbance(state);
  // After a trip the line carries no current, though its voltages may ring like those of a fault.
  const auto has_fault_current = [&](const LineState& each) {
    return each.end <= state.start && each.condition == faulted &&
           threshold::remainder * each.during.state.current.largest() > open_current_;
  };
  if ((state.condition != healthy || load.current.smallest() > open_current_) &&
      now.current.largest() < threshold::remainder * open_current_ &&
      std::ranges::any_of(states_, has_fault_current)) {
    state.has_no_current.fill(true);
    has_open_pole = true;
  }
  // A fault may begin while a pole is open, or before all poles have closed.
  const double earlier =
      std::max(load.current.largest(), before(state).during.state.current.largest());
  if (has_open_pole && (state.condition != faulted || now.current.largest() < 2 * earlier)) {
    state.condition = open;
    state.reason = "a breaker opens, with no fault before it";
  }
  return state;
}

// Every fault but a three-phase one draws as much negative and zero sequence as positive sequence.
// A three-phase fault shows by its current, or by the sag that it causes.
void Timeline::judge_disturbance(LineState& state) const {
  const PointState& load = (state.was_dead ? states_[0].during : state.before).state;
  const PointState& now = state.during.state;
  const PointState change = state.change();
  // The poles of a breaker may act half a cycle apart, so a short state needs more to be a fault.
  const bool is_short = (state.end - state.start) * frequency_ < 1 + threshold::margin;
  const double share = is_short ? threshold::remainder : threshold::least_current;
  const ThreePhase& voltage =
      size_of(load.voltage) > size_of(now.voltage) ? load.voltage : now.voltage;
  const bool has_currents = signals().has(currents);
  const ThreePhase& by = has_currents ? change.current : change.voltage;
  const double fit_error =
      has_currents ? state.during.current_fit_error : state.during.voltage_fit_error;
  const double least = has_currents
                           ? share * std::max(load.current.balanced(), natural_load(voltage))
                           : share * voltage.balanced();
  const bool has_risen = now.current.largest() > rise * load.current.largest();
  const bool is_heavy =
      unusable_reason_.empty() && has_risen &&
      now.voltage.balanced() <
          std::max(2 * reactance_, threshold::heaviest_load) * now.current.balanced();
  const bool has_sagged =
      !(is_short && state.was_dead) && now.voltage.smallest() < threshold::sag * voltage.balanced();
  const bool is_unbalanced = unbalance_of(by) > std::max(by.balanced() / 2, least) &&
                             // Ringing leaks into the phasors of a short window.
                             by.largest() > fit_error * (is_short ? 2 : threshold::remainder);
  const LineState& last = before(state);
  const bool has_ended =
      last.condition == faulted &&
      size_of(by) < threshold::remainder *
                        size_of(has_currents ? last.change().current : last.change().voltage);
  const bool is_doubled = !signals().has(voltages) && !states_[0].has_no_current[0] &&
                          now.current.balanced() > 2 * load.current.balanced();
  state.condition = healthy;
  state.reason = state.was_dead || states_[0].has_no_current[0]
                     ? "the line is switched on, and is healthy"
                     : "after the disturbance the line is balanced and healthy, as after switching";
  if (has_ended) return;
  if (is_unbalanced || is_heavy || has_sagged || is_doubled) {
    state.condition = faulted;
    state.reason.clear();
  } else if (is_short) {
    state.condition = unknown;
    state.reason =
        "the disturbance lasts less than a cycle in the record, and shows no clear fault";
  } else if (!signals().has(voltages) && has_risen && size_of(change.current) > fit_error) {
    state.condition = unknown;
    state.reason =
        "the current changes in balance, which without voltages may be a load or a fault";
  }
}

// Strong unbalance from the record's start may be a fault that is older than the record, or one
// that grew too slowly to show a start. It is a load if a larger current follows.
void Timeline::judge_first_state() {
  LineState& first = states_[0];
  const auto& [voltage, current] = first.during.state;
  const auto is_unbalanced = [](const ThreePhase& phasors, double share, double least) {
    return unbalance_of(phasors) > std::max(share * phasors.balanced(), least);
  };
  const bool is_short = (first.end - first.start) * frequency_ < threshold::settling;
  const bool is_load = !is_short && std::ranges::any_of(states_, [&first](const LineState& later) {
    return later.during.state.current.largest() > rise * first.during.state.current.largest();
  });
  const bool has_voltage = is_live(voltage, first.during.voltage_fit_error);
  const bool has_current = is_live(current, first.during.current_fit_error);
  first.reason = "the voltages and currents stay as they are";
  if (states_.size() > 1 && (states_[1].was_dead || is_load)) return;
  if (is_unbalanced(voltage, threshold::most_unbalance, first.during.voltage_fit_error) ||
      is_unbalanced(
          current, most_current_unbalance_,
          first.during.current_fit_error + threshold::least_current * natural_load(voltage))) {
    first.condition = suspect;
    first.reason =
        "the line is unbalanced from the record's start: a fault may be older than the record, or "
        "have grown slowly";
  } else if (unusable_reason_.empty() && has_current &&
             voltage.balanced() < reactance_ * current.balanced()) {
    first.condition = suspect;
    first.reason = "the line draws more than a load can: a fault may be older than the record";
  } else if (!has_voltage && !has_current) {
    first.condition = unknown;
    first.reason = "the record holds nothing at power frequency";
  } else if (states_.size() == 1 &&
             (first.end - first.start) * frequency_ < 1 + threshold::settling) {
    first.condition = unknown;
    first.reason = "the record is shorter than a cycle and a half, and shows no change";
  }
}

}  // namespace bewley
