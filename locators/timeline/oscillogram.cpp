#include "locators/timeline/oscillogram.hpp"

#include <Eigen/QR>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "locators/thresholds/thresholds.hpp"
#include "locators/timeline/saturation.hpp"

namespace bewley {
namespace {

// The voltages if they are live, or else the currents, which are noisier and more often zero.
struct ReferencePhasors {
  ThreePhase phasors;
  double relative_error;
};

ReferencePhasors reference_of(const PhasorFit& fit) {
  if (size_of(fit.state.voltage) > fit.voltage_fit_error)
    return {fit.state.voltage, fit.voltage_fit_error / size_of(fit.state.voltage)};
  return {fit.state.current, fit.current_fit_error / size_of(fit.state.current)};
}

/// Eight, with a margin for a frequency above the nominal one.
constexpr double fewest_per_cycle = 7.9;

std::vector<double> with_middles(const std::vector<double>& values, double gain) {
  std::vector<double> all;
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (k > 0) all.push_back(gain * (values[k - 1] + values[k]) / 2);
    all.push_back(values[k]);
  }
  return all;
}

}  // namespace

Oscillogram::Oscillogram(Terminal& terminal, bool has_voltages, bool has_currents,
                         double frequency) {
  const std::vector<double>& time = terminal.record().time;
  const double fewest =
      terminal.record().origin.filter_cycles > 0 ? fewest_per_cycle / 2 : fewest_per_cycle;
  const auto is_slow = [=](double earlier, double later) {
    return (later - earlier) * frequency > 1 / fewest;
  };
  const auto first = std::adjacent_find(time.begin(), time.end(), std::not_fn(is_slow));
  if (first == time.end()) return;
  const auto end = std::min(std::adjacent_find(first, time.end(), is_slow), time.end() - 1) + 1;
  // Faster records are averaged in blocks, which filters all channels alike.
  constexpr double enough_per_cycle = 128;
  const double per_cycle = static_cast<double>(end - first - 1) / (end[-1] - *first) / frequency;
  const auto block =
      std::max<std::ptrdiff_t>(1, std::lround(std::floor(per_cycle / enough_per_cycle)));
  const auto averaged = [&](const auto& values) {
    std::vector<double> means;
    for (auto start = first - time.begin(); start + block <= end - time.begin(); start += block) {
      means.push_back(std::accumulate(values.begin() + start, values.begin() + start + block, 0.0) /
                      static_cast<double>(block));
    }
    return means;
  };
  time_ = averaged(time);
  for (std::size_t k = 0; k < channels_.size(); ++k) {
    if (!(k < currents ? has_voltages : has_currents)) continue;
    const Measurand measurand = k < currents ? Measurand::voltage : Measurand::current;
    const Signals& signals = *terminal.signals(measurand);
    channels_.at(k) = averaged(terminal.phases(measurand)[k % 3]);
    if (!signals.clipped[k % 3].empty()) clipped_.at(k) = averaged(signals.clipped[k % 3]);
    skews_.at(k) = signals.skews[k % 3];
  }
  if (per_cycle >= fewest_per_cycle) return;
  // Filtered samples are almost a sinusoid, so the value between two of them is known.
  time_ = with_middles(time_, 1);
  for (std::size_t k = 0; k < channels_.size(); ++k) {
    channels_.at(k) = with_middles(channels_.at(k), 1 / std::cos(std::numbers::pi / per_cycle));
    clipped_.at(k) = with_middles(clipped_.at(k), 1);
  }
}

std::size_t Oscillogram::index_at(double time) const {
  return static_cast<std::size_t>(std::ranges::lower_bound(time_, time) - time_.begin());
}

// The trapezoidal rule is scaled to be exact at power frequency.
Oscillogram Oscillogram::with_charges(double frequency) const {
  Oscillogram charges = *this;
  for (std::size_t channel = currents; channel < channels_.size(); ++channel) {
    const std::vector<double>& current = channels_.at(channel);
    std::vector<double>& charge = charges.channels_.at(channel);
    for (std::size_t k = 1; k < current.size(); ++k)
      charge[k] =
          charge[k - 1] + (current[k - 1] + current[k]) *
                              std::tan(std::numbers::pi * frequency * (time_[k] - time_[k - 1]));
  }
  return charges;
}

std::vector<double> Oscillogram::change(std::size_t channel, const PointState& steady, double from,
                                        double to, double frequency) const {
  const Complex phasor = (channel < currents ? steady.voltage : steady.current).of.at(channel % 3);
  std::vector<double> values;
  for (std::size_t k = index_at(from), end = index_at(to); k < end; ++k) {
    const double angle = full_turn * frequency * (time_[k] + skews_.at(channel));
    values.push_back(channels_.at(channel)[k] - (phasor * std::polar(1.0, angle)).real());
  }
  return values;
}

bool Oscillogram::correct_current(std::size_t phase, double from, double to, double frequency) {
  const std::size_t first = index_at(from);
  const std::size_t count = std::max(index_at(to), first) - first;
  if (!has(currents) ||
      !correct_saturation(std::span(time_).subspan(first, count),
                          std::span(channels_.at(currents + phase)).subspan(first, count),
                          frequency))
    return false;
  corrected_.push_back({from, to});
  return true;
}

bool Oscillogram::was_corrected(double from, double to) const {
  return std::ranges::any_of(corrected_, [=](const std::array<double, 2>& times) {
    return times[0] < to && from < times[1];
  });
}

bool Oscillogram::restore_clipped(double from, double to, double frequency) {
  const std::size_t first = index_at(from);
  const std::size_t count = std::max(index_at(to), first) - first;
  bool is_whole = true;
  for (std::size_t k = 0; k < channels_.size(); ++k) {
    if (clipped_.at(k).empty()) continue;
    is_whole = correct_clipping(std::span(time_).subspan(first, count),
                                std::span(clipped_.at(k)).subspan(first, count),
                                std::span(channels_.at(k)).subspan(first, count), frequency) &&
               is_whole;
  }
  return is_whole;
}

PhasorFit Oscillogram::fit(double from, double to, double frequency, bool has_offset) const {
  const double omega = full_turn * frequency;
  const double cycles = (to - from) * frequency;
  const std::size_t first = index_at(from);
  const auto rows = static_cast<Eigen::Index>(index_at(to)) - static_cast<Eigen::Index>(first);
  // In cycles. Each half cycle of the window separates one more decaying term from the sinusoid.
  constexpr std::array time_constants{1e9, 1.5, 0.5};
  const Eigen::Index offsets = std::clamp(std::lround(2 * cycles - 1.3), 0L, has_offset ? 3L : 1L);
  PhasorFit found;
  if (rows < 3 + offsets) return found;

  Eigen::MatrixXd basis(rows, 2 + offsets);
  constexpr Eigen::Index slopes = 6;  // The column of the first current's derivative.
  Eigen::MatrixXd samples = Eigen::MatrixXd::Zero(rows, slopes + 3);
  Eigen::VectorXd weights(rows);
  for (Eigen::Index row = 0; row < rows; ++row) {
    const std::size_t k = first + static_cast<std::size_t>(row);
    const double since = time_[k] - from;
    // Without a taper, one steady cycle rejects every harmonic.
    weights[row] = std::pow(std::abs(std::sin(std::numbers::pi * since / (to - from))),
                            has_offset ? 1 : std::clamp(cycles - 1, 0.0, 1.0));
    basis(row, 0) = std::cos(omega * time_[k]);
    basis(row, 1) = -std::sin(omega * time_[k]);
    for (Eigen::Index n = 0; n < offsets; ++n) {
      basis(row, 2 + n) =
          std::exp(-since * frequency / time_constants.at(static_cast<std::size_t>(n)));
    }
    // The central difference is scaled to be exact at power frequency.
    const std::size_t middle = std::clamp<std::size_t>(k, 1, time_.size() - 2);
    const double scale =
        omega / (2 * std::sin(omega * (time_[middle + 1] - time_[middle - 1]) / 2));
    for (std::size_t channel = 0; channel < channels_.size(); ++channel) {
      const std::vector<double>& values = channels_.at(channel);
      if (values.empty()) continue;
      const auto column = static_cast<Eigen::Index>(channel);
      samples(row, column) = values[k];
      if (channel >= currents)
        samples(row, column + 3) = scale * (values[middle + 1] - values[middle - 1]);
    }
  }
  basis = weights.asDiagonal() * basis;
  samples = weights.asDiagonal() * samples;
  const Eigen::MatrixXd solution = basis.householderQr().solve(samples);
  const auto phasor = [&](std::size_t column, std::size_t channel) {
    const auto at = static_cast<Eigen::Index>(column);
    return Complex(solution(0, at), solution(1, at)) * std::polar(1.0, -omega * skews_.at(channel));
  };
  for (std::size_t k = 0; k < 3; ++k) {
    found.state.voltage.of.at(k) = phasor(k, k);
    found.state.current.of.at(k) = phasor(currents + k, currents + k);
    found.current_drift.of.at(k) =
        phasor(slopes + k, currents + k) - Complex(0, omega) * found.state.current.of.at(k);
  }
  const Eigen::RowVectorXd fit_errors =
      (samples - basis * solution).colwise().norm() / weights.norm();
  found.voltage_fit_error = fit_errors.head(3).maxCoeff();
  found.current_fit_error = fit_errors.segment(3, 3).maxCoeff();
  return found;
}

double find_nominal_frequency(const Oscillogram& signals, double expected) {
  const double start = signals.time()[0];
  const auto fit_error = [&](double frequency) {
    return reference_of(signals.fit(start, start + 1 / usual_power_frequency, frequency, false))
        .relative_error;
  };
  for (const double other : {50.0, 60.0}) {
    if (std::abs(other - expected) > threshold::frequency_drift &&
        fit_error(other) < fit_error(expected) / 3)
      return other;
  }
  return expected;
}

double measure_frequency(const Oscillogram& signals, double end, double nominal) {
  const double cycles = std::min(2 * threshold::longest_fault, (end - signals.time()[0]) * nominal);
  if (cycles < 2) return nominal;
  const double half = cycles / nominal / 2;
  const ReferencePhasors first =
      reference_of(signals.fit(end - 2 * half, end - half, nominal, false));
  const ReferencePhasors second = reference_of(signals.fit(end - half, end, nominal, false));
  const double drift = std::arg(dot(second.phasors, first.phasors));
  const bool is_clear =
      std::abs(drift) > first.relative_error / 3 && first.relative_error < threshold::mismatch;
  return is_clear ? nominal + drift / (full_turn * half) : nominal;
}

}  // namespace bewley
