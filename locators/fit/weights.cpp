#include "locators/fit/weights.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <utility>

#include "locators/fit/loop_equation.hpp"

namespace bewley::fit {
namespace {

// The errors of the model count as this many independent values in a channel.
constexpr double independent_errors = 20;
// No model is trusted beyond this share of the signals, nor beyond `white_share` at any frequency.
constexpr double least_share = 1e-3;
constexpr double white_share = 1e-4;
// A channel has at least this share of the errors of its measurand's modes, since no line or set of
// sensors keeps the modes wholly apart.
constexpr double crosstalk = 0.1;

// Summed over the columns.
Eigen::VectorXd autocorrelation(const Eigen::Ref<const Eigen::MatrixXd>& signals,
                                Eigen::Index order) {
  const Eigen::Index rows = signals.rows();
  Eigen::VectorXd lags(order + 1);
  for (Eigen::Index lag = 0; lag <= order; ++lag)
    lags[lag] = signals.topRows(rows - lag).cwiseProduct(signals.bottomRows(rows - lag)).sum();
  return lags / static_cast<double>(rows);
}

Eigen::MatrixXd toeplitz(const Eigen::VectorXd& lags) {
  return Eigen::MatrixXd::NullaryExpr(
      lags.size(), lags.size(),
      [&lags](Eigen::Index row, Eigen::Index column) { return lags[std::abs(row - column)]; });
}

// The Yule-Walker equations. The first tap is 1.
Eigen::VectorXd prediction_filter(const Eigen::VectorXd& lags) {
  const Eigen::VectorXd taps = toeplitz(lags).ldlt().solve(Eigen::VectorXd::Unit(lags.size(), 0));
  return taps / taps[0];
}

}  // namespace

// A loop residual holds half of the voltage's noise power and half of the current's. Its smoothing
// then leaves 3/8 of that power.
Eigen::VectorXd noise_of(const View& view, const Residual& residual, Eigen::Index channel,
                         Eigen::Index order) {
  double power = std::pow(view.noise.at(channel < 3 ? voltages : currents), 2);
  double width = view.smoothing / view.interval;
  if (channel < residual.loops) {
    power = (power + std::pow(usual_surge_impedance * view.noise[currents], 2)) / 2 * 3 / 8;
    width = std::hypot(width, LoopEquation::smoothing);
  }
  if (width == 0) return power * Eigen::VectorXd::Unit(order + 1, 0);
  const auto lags = Eigen::ArrayXd::LinSpaced(order + 1, 0, static_cast<double>(order));
  return power * (-(lags / (2 * width)).square()).exp();
}

Weights::Weights(const View& view, const Residual& residual, Eigen::Index filter_order)
    : rows_(residual.channels.rows()) {
  const double repeats = std::max(1.0, static_cast<double>(rows_) / independent_errors);
  for (std::size_t set = 0; set < 2; ++set) {
    if (!view.has.at(set)) continue;
    const Eigen::Index first = 3 * static_cast<Eigen::Index>(set);
    const Eigen::VectorXd signal = autocorrelation(view.samples.middleCols<3>(first), filter_order);
    Eigen::VectorXd floor = least_share * least_share * signal;
    floor[0] += white_share * white_share * signal[0] + std::numeric_limits<float>::min();
    const Eigen::VectorXd shared =
        crosstalk * crosstalk *
        autocorrelation(residual.channels.middleCols<3>(first), filter_order);
    for (Eigen::Index channel = first; channel < first + 3; ++channel) {
      Eigen::VectorXd lags = autocorrelation(residual.channels.col(channel), filter_order) + floor;
      if (channel >= residual.loops) lags += shared;
      const Eigen::VectorXd taps = prediction_filter(lags);
      const double noise =
          taps.dot(toeplitz(noise_of(view, residual, channel, filter_order)) * taps);
      const double innovation = taps.dot(lags);
      const double variance = innovation + (repeats - 1) * std::max(0.0, innovation - noise);
      filters_.push_back(
          {channel, taps / std::sqrt(variance), std::sqrt(variance / std::max(variance, noise))});
      cost_ += static_cast<double>(rows_) / repeats / 2 * std::log(variance);
    }
  }
}

void Weights::allow_for_noise() {
  for (Filter& filter : filters_) filter.taps *= std::exchange(filter.noise_factor, 1);
}

Eigen::Index Weights::size() const { return rows_ * std::ssize(filters_); }

void Weights::apply(const Residual& residual, Eigen::Ref<Eigen::VectorXd> weighted) const {
  for (Eigen::Index first = 0; const auto& [channel, taps, noise_factor] : filters_) {
    auto own = weighted.segment(first, rows_);
    const auto samples = residual.channels.col(channel);
    own = taps[0] * samples;
    for (Eigen::Index lag = 1; lag < taps.size(); ++lag)
      own.tail(rows_ - lag) += taps[lag] * samples.head(rows_ - lag);
    first += rows_;
  }
}

}  // namespace bewley::fit
