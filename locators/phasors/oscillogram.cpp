#include "locators/phasors/oscillogram.hpp"

#include <Eigen/QR>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "locators/phasors/saturation.hpp"
#include "locators/signal/interpolation.hpp"

namespace bewley {

Oscillogram::Oscillogram(Terminal& terminal, const Signals* voltages, const Signals* currents,
                         double frequency) {
  const std::vector<double>& time = terminal.record().time;
  const auto is_slow = [frequency](double earlier, double later) {
    return (later - earlier) * frequency > 1 / 7.9;
  };
  const auto first = std::adjacent_find(time.begin(), time.end(), std::not_fn(is_slow));
  if (first == time.end()) return;
  const auto end = std::min(std::adjacent_find(first, time.end(), is_slow), time.end() - 1) + 1;
  // Faster records are averaged in blocks, which filters all channels alike.
  constexpr double enough_per_cycle = 128;
  const double per_cycle = static_cast<double>(end - first - 1) / (end[-1] - *first) / frequency;
  const auto block =
      std::max<std::ptrdiff_t>(1, std::lround(std::floor(per_cycle / enough_per_cycle)));
  const auto averaged = [&](const std::vector<double>& values) {
    std::vector<double> means;
    for (auto start = first - time.begin(); start + block <= end - time.begin(); start += block) {
      means.push_back(std::accumulate(values.begin() + start, values.begin() + start + block, 0.0) /
                      static_cast<double>(block));
    }
    return means;
  };
  time_ = averaged(time);
  for (std::size_t k = 0; k < channels_.size(); ++k) {
    const Signals* const signals = k < 3 ? voltages : currents;
    if (signals == nullptr) continue;
    channels_.at(k) =
        averaged(terminal.phases(k < 3 ? Measurand::voltage : Measurand::current)[k % 3]);
    skews_.at(k) = signals->skews[k % 3];
  }
}

double Oscillogram::at(std::size_t channel, double time) const {
  return cubic_at(time_, channels_.at(channel), time);
}

bool Oscillogram::correct_current(std::size_t phase, double from, double to, double frequency) {
  std::vector<double>& current = channels_.at(3 + phase);
  const auto first = std::ranges::upper_bound(time_, from);
  const std::span<const double> times(first, std::lower_bound(first, time_.end(), to));
  return !current.empty() &&
         correct_saturation(times, {current.data() + (first - time_.begin()), times.size()},
                            frequency);
}

PhasorFit Oscillogram::fit(double from, double to, double frequency, bool has_offset) const {
  const double omega = 2 * std::numbers::pi * frequency;
  const double cycles = (to - from) * frequency;
  const auto first = std::ranges::lower_bound(time_, from) - time_.begin();
  const Eigen::Index rows = std::ranges::lower_bound(time_, to) - time_.begin() - first;
  // In cycles. A longer window can separate more decaying terms from the sinusoid.
  constexpr std::array time_constants{1e9, 1.5, 0.5};
  const Eigen::Index offsets = cycles < 0.9 ? 0 : !has_offset ? 1 : cycles < 1.75 ? 2 : 3;
  PhasorFit found;
  if (rows < 2 + offsets) return found;

  Eigen::MatrixXd basis(rows, 2 + offsets);
  Eigen::MatrixXd samples = Eigen::MatrixXd::Zero(rows, 6);
  Eigen::VectorXd weights(rows);
  for (Eigen::Index row = 0; row < rows; ++row) {
    const auto k = static_cast<std::size_t>(first + row);
    const double since = time_[k] - from;
    weights[row] = std::pow(std::abs(std::sin(std::numbers::pi * since / (to - from))),
                            std::clamp(cycles - 1, 0.0, 1.0));
    basis(row, 0) = std::cos(omega * time_[k]);
    basis(row, 1) = -std::sin(omega * time_[k]);
    for (Eigen::Index n = 0; n < offsets; ++n) {
      basis(row, 2 + n) =
          std::exp(-since * frequency / time_constants.at(static_cast<std::size_t>(n)));
    }
    for (std::size_t channel = 0; channel < channels_.size(); ++channel) {
      if (!channels_.at(channel).empty())
        samples(row, static_cast<Eigen::Index>(channel)) = channels_.at(channel)[k];
    }
  }
  basis = weights.asDiagonal() * basis;
  samples = weights.asDiagonal() * samples;
  const Eigen::MatrixXd solution = basis.householderQr().solve(samples);
  for (std::size_t k = 0; k < channels_.size(); ++k) {
    const auto column = static_cast<Eigen::Index>(k);
    (k < 3 ? found.state.voltage : found.state.current).of.at(k % 3) =
        Complex(solution(0, column), solution(1, column)) * std::polar(1.0, -omega * skews_.at(k));
  }
  const Eigen::RowVectorXd fit_errors =
      (samples - basis * solution).colwise().norm() / weights.norm();
  found.voltage_fit_error = fit_errors.head(3).maxCoeff();
  found.current_fit_error = fit_errors.tail(3).maxCoeff();
  return found;
}

}  // namespace bewley
