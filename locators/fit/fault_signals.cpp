#include "locators/fit/fault_signals.hpp"

#include <fmt/format.h>

#include <Eigen/QR>
#include <algorithm>
#include <cmath>

#include "locators/signal/interpolation.hpp"
#include "locators/thresholds/thresholds.hpp"

namespace bewley::fit {
namespace {

// In cycles. The fault, and the steady state before it, must last half a cycle, less a margin for
// finding the onset. Beyond two cycles, a record adds little that is new, and a breaker or a
// saturated core may disturb it.
constexpr double shortest_fault = 0.4;
constexpr double longest_fault = 2;
constexpr double shortest_steady_state = 0.4;
constexpr double longest_steady_state = 3;
// A fault near a zero of the voltage is detected late. The steady state ends this long before the
// detection, or less in a record that begins late.
constexpr double longest_margin = 0.2;
constexpr double shortest_margin = 0.06;
// Hz. A record of twice this rate or more is thinned. The wave methods use the finer detail.
constexpr double enough_rate = 16e3;
// With travelling waves, this share of the shortest times is enough: about a millisecond.
constexpr double fast_share = 0.1;

using Sources = std::array<const Signals*, 2>;
constexpr std::array measurands{Measurand::voltage, Measurand::current};

bool is_clipped(const Signals& signals, const std::vector<double>& time, double from, double to) {
  const auto first = std::ranges::lower_bound(time, from) - time.begin();
  const auto end = std::ranges::lower_bound(time, to) - time.begin();
  return std::ranges::any_of(signals.clipped, [=](const std::vector<bool>& marks) {
    return !marks.empty() && std::count(marks.begin() + first, marks.begin() + end, true) > 0;
  });
}

Sources usable_signals(Terminal& terminal, std::optional<Measurand> only, double from, double to) {
  Sources found{};
  for (std::size_t k = 0; k < 2; ++k) {
    const Signals* const signals = terminal.three_phases(measurands.at(k));
    if (measurands.at(k) == only.value_or(measurands.at(k)) && signals != nullptr &&
        signals->has_units && !is_clipped(*signals, terminal.record().time, from, to))
      found.at(k) = signals;
  }
  return found;
}

// Evenly spaced instants, of which one is a sample's own.
struct Instants {
  double first = 0;
  double interval = 0;
  double smoothing = 0;
  Eigen::Index count = 0;
  double record_rate = 0;  // Hz, where the fault begins.

  [[nodiscard]] double at(Eigen::Index row) const {
    return first + interval * static_cast<double>(row);
  }
  [[nodiscard]] Eigen::Index rows_until(double time) const {
    return std::clamp<Eigen::Index>(std::lround(std::floor((time - first) / interval)) + 1, 0,
                                    count);
  }
};

constexpr double gaussian_reach = 4.5;  // Standard deviations.

// The steps between samples may differ by the rounding of their stamps. A larger difference is a
// change of the sampling rate, which ends the stretch.
Instants instants_around(const std::vector<double>& time, double inception, double period) {
  const auto middle = std::min(std::ranges::upper_bound(time, inception), time.end() - 2);
  const auto is_slower = [step = middle[1] - middle[0]](double one, double other) {
    return std::abs(other - one) > 1.6 * step;
  };
  const auto from = std::ranges::lower_bound(time, inception - longest_steady_state * period);
  const auto to = std::ranges::upper_bound(time, inception + (longest_fault + 0.5) * period);
  const auto last = std::min(std::adjacent_find(middle, to, is_slower), to - 1);
  const double step = (*last - *middle) / static_cast<double>(std::max<long>(last - middle, 1));
  const double stride = std::max(1.0, std::floor(1 / (step * enough_rate)));
  Instants instants{0, stride * step, stride > 1 ? stride * step / 2 : 0};
  instants.record_rate = 1 / (middle[1] - middle[0]);
  const double edge = gaussian_reach * instants.smoothing - step / 100;
  const double earlier = std::floor((*middle - *from - edge) / instants.interval);
  instants.first = *middle - earlier * instants.interval;
  instants.count = std::lround(std::floor((*last - edge - instants.first) / instants.interval)) + 1;
  return instants;
}

double smoothed_at(std::span<const double> times, std::span<const double> values, double time,
                   double smoothing) {
  const auto first = std::ranges::lower_bound(times, time - gaussian_reach * smoothing);
  double sum = 0;
  double weights = 0;
  for (auto k = static_cast<std::size_t>(first - times.begin());
       k < times.size() && times[k] < time + gaussian_reach * smoothing; ++k) {
    const double weight = std::exp(-std::pow((times[k] - time) / smoothing, 2) / 2);
    sum += weight * values[k];
    weights += weight;
  }
  return weights > 0 ? sum / weights : cubic_at(times, values, time);
}

Eigen::MatrixX3d resample(Terminal& terminal, std::size_t set, const Signals& signals,
                          const Instants& instants) {
  const std::vector<double>& time = terminal.record().time;
  Eigen::MatrixX3d rows(instants.count, 3);
  for (std::size_t phase = 0; phase < 3; ++phase) {
    const std::vector<double>& values = terminal.phases(measurands.at(set))[phase];
    for (Eigen::Index row = 0; row < instants.count; ++row) {
      const double at = instants.at(row) - signals.skews[phase];
      rows(row, static_cast<Eigen::Index>(phase)) =
          instants.smoothing > 0 ? smoothed_at(time, values, at, instants.smoothing)
                                 : cubic_at(time, values, at);
    }
  }
  return rows;
}

// Fits the first `quiet` rows with sinusoids of these orders. The order 0 is an offset.
FaultSignals::Set fit_steady_state(const Eigen::MatrixX3d& samples, Eigen::Index quiet, double turn,
                                   const std::vector<int>& orders) {
  const Eigen::ArrayXd angles =
      Eigen::ArrayXd::LinSpaced(samples.rows(), 0, turn * static_cast<double>(samples.rows() - 1));
  Eigen::MatrixXd basis(samples.rows(), 2 * std::ssize(orders) - std::ranges::count(orders, 0));
  for (Eigen::Index column = 0; const int order : orders) {
    basis.col(column++) = (order * angles).cos();
    if (order > 0) basis.col(column++) = -(order * angles).sin();
  }
  const Eigen::MatrixXd parts = basis.topRows(quiet).householderQr().solve(samples.topRows(quiet));
  FaultSignals::Set set{samples - basis * parts, basis * parts};
  for (Eigen::Index phase = 0; phase < 3; ++phase)
    set.before.of.at(static_cast<std::size_t>(phase)) = {parts(0, phase), parts(1, phase)};
  set.noise = set.change.topRows(quiet).norm() /
              std::sqrt(3.0 * static_cast<double>(std::max<long>(quiet - basis.cols(), 1)));
  return set;
}

// Harmonics and an offset can be told apart only in a whole cycle. A harmonic is kept only if it
// stands out from the noise, because fitted noise would be continued into the fault.
FaultSignals::Set separate(const Eigen::MatrixX3d& samples, Eigen::Index quiet, double turn) {
  constexpr int highest_order = 25;
  constexpr double least_gain = 30;  // In variances. Noise gives 6, and seldom more than 20.
  if (static_cast<double>(quiet) * turn < full_turn)
    return fit_steady_state(samples, quiet, turn, {1});
  std::vector<int> orders{1, 0};
  FaultSignals::Set best = fit_steady_state(samples, quiet, turn, orders);
  for (int order = 3; order <= highest_order && order * turn < 0.4 * full_turn; order += 2) {
    orders.push_back(order);
    FaultSignals::Set set = fit_steady_state(samples, quiet, turn, orders);
    const double gain =
        best.change.topRows(quiet).squaredNorm() - set.change.topRows(quiet).squaredNorm();
    if (gain > least_gain * set.noise * set.noise) {
      best = std::move(set);
    } else {
      orders.pop_back();
    }
  }
  return best;
}

// Finds the last row before the change rises above the noise. The search goes backwards from where
// the change is large, so a small disturbance before the fault is ignored. It stops only where
// several rows are within the noise, because one such row may be a zero crossing.
Eigen::Index find_onset(const FaultSignals& signals, Eigen::Index quiet) {
  constexpr double large_share = 0.1;
  constexpr double least_share = 0.005;
  constexpr double noise_limit = 5;  // The length of three phases' noise stays below this.
  constexpr double calm_cycles = 0.08;
  const Eigen::Index calm =
      std::clamp(std::lround(calm_cycles / (signals.frequency * signals.interval)), 2L, quiet);
  std::optional<Eigen::Index> onset;
  for (const auto& set : signals.sets) {
    if (!set) continue;
    const Eigen::VectorXd sizes = set->change.rowwise().norm();
    const double floor = std::max(noise_limit * set->noise, least_share * sizes.maxCoeff());
    const double large = std::max(2 * floor, large_share * sizes.maxCoeff());
    Eigen::Index row = quiet;
    while (row < sizes.size() && sizes[row] < large) ++row;
    if (row == sizes.size()) continue;
    while (row >= quiet && sizes.segment(row + 1 - calm, calm).maxCoeff() > floor) --row;
    onset = std::min(row, onset.value_or(row));
  }
  return onset.value_or(quiet);
}

// Counts the time from the onset, and drops most of the steady state.
void cut(FaultSignals& signals, const Instants& instants, Eigen::Index onset, double end) {
  const double period = 1 / signals.frequency;
  signals.onset = instants.at(onset);
  const Eigen::Index first = std::max<long>(instants.rows_until(signals.onset - period / 4) - 1, 0);
  const Eigen::Index last = std::max(
      instants.rows_until(std::min(end, signals.onset + longest_fault * period)) - 1, onset);
  signals.lead = onset - first;
  signals.duration = instants.at(last) - signals.onset;
  for (auto& set : signals.sets) {
    if (!set) continue;
    FaultSignals::Set& own = *set;
    for (Eigen::MatrixX3d* const rows : {&own.change, &own.steady})
      *rows = rows->middleRows(first, last + 1 - first).eval();
    own.before =
        std::polar(1.0, full_turn * (signals.onset - instants.first) / period) * own.before;
  }
}

// The change of the voltage over that of the current is the impedance behind the bus. A value far
// above a surge impedance means that the currents have a wrong ratio.
void drop_weak_currents(FaultSignals& signals, Terminal& terminal) {
  constexpr double weakest_source = 5 * usual_surge_impedance;
  auto& [voltage, current] = signals.sets;
  if (!voltage || !current || voltage->change.norm() < weakest_source * current->change.norm())
    return;
  current.reset();
  terminal.note(
      "the currents change too little for the voltages, so the fit leaves them out; check their "
      "ratio");
}

std::optional<Estimate> check_steady_state(const FaultSignals& signals) {
  const auto& voltage = signals.sets[voltages];
  if (!voltage) return std::nullopt;
  const ThreePhase& before = voltage->before;
  if (unbalance_of(before) < threshold::most_unbalance * before.balanced() &&
      voltage->noise < threshold::most_unbalance * before.balanced())
    return std::nullopt;
  return unusable("the voltages are not those of a live and balanced line before the fault");
}

}  // namespace

std::variant<FaultSignals, Estimate> find_fault_signals(Observation& observation, End& end,
                                                        std::optional<Measurand> only) {
  Terminal& terminal = end.phasor_terminal();
  if (!terminal.record().phasors.empty())
    return not_applicable("the record holds phasors, and no waveforms");
  const FaultAnalysis& analysis = observation.analysis(end);
  if (analysis.verdict == FaultAnalysis::Verdict::suspect) return unusable(analysis.reason);
  const std::vector<double>& time = terminal.record().time;
  const double period = 1 / analysis.frequency;
  // A record that is too short for phasors may still show the fault's first wave.
  const bool has_waves = !end.has_oscillography() && end.waves().unusable_reason().empty();
  const std::optional<double> inception =
      analysis.inception || !has_waves ? analysis.inception : end.waves().first_arrival();
  if (!inception && analysis.verdict == FaultAnalysis::Verdict::healthy)
    return Estimate{Status::no_fault, analysis.reason};
  if (!inception) return not_applicable(analysis.reason);
  if (analysis.inception && !analysis.follows_steady_state())
    return unusable("the record shows no steady state that this fault interrupts");
  const double last = analysis.verdict == FaultAnalysis::Verdict::faulted
                          ? *inception + analysis.duration
                          : time.back();
  const Sources sources = usable_signals(terminal, only, *inception - period,
                                         std::min(last, *inception + longest_fault * period));
  if (sources == Sources{})
    return not_applicable("the record has no unclipped three-phase signals in volts or amperes");

  const Instants instants = instants_around(time, *inception, period);
  // The first wave gives the fault's time exactly, and a fast record has enough samples sooner.
  const bool is_fast = instants.smoothing > 0 && has_waves && end.waves().first_arrival();
  const double share = is_fast ? fast_share : 1;
  const double margin = std::clamp((*inception - instants.first) / 8,
                                   share * shortest_margin * period, longest_margin * period);
  const Eigen::Index quiet = instants.rows_until(*inception - margin);
  if (static_cast<double>(quiet) * instants.interval < share * shortest_steady_state * period ||
      quiet < 4)
    return unusable("the record begins too late: the fit needs half a cycle before the fault");
  FaultSignals signals{0, analysis.frequency, instants.record_rate, instants.interval,
                       instants.smoothing};
  for (std::size_t k = 0; k < 2; ++k) {
    if (sources.at(k) == nullptr) continue;
    Eigen::MatrixX3d samples = resample(terminal, k, *sources.at(k), instants);
    if (k == currents) samples *= analysis.current_sign();
    auto& set = signals.sets.at(k).emplace(
        separate(samples, quiet, full_turn * instants.interval / period));
    set.noise = std::max(set.noise, instants.smoothing > 0 ? 0 : sources.at(k)->least_noise);
  }
  if (auto refusal = check_steady_state(signals)) return *std::move(refusal);
  cut(signals, instants, find_onset(signals, quiet), last);
  if (signals.duration < (is_fast ? 3 * fast_share : 1) * shortest_fault * period) {
    return unusable(
        fmt::format("the record holds {:.2f} cycles of the fault, and half a cycle is needed",
                    signals.duration / period));
  }
  drop_weak_currents(signals, terminal);
  return signals;
}

}  // namespace bewley::fit
