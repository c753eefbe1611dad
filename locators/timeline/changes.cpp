#include "locators/timeline/changes.hpp"

#include <Eigen/Cholesky>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>

#include "locators/thresholds/thresholds.hpp"

namespace bewley {
namespace {

constexpr double tests_per_cycle = 16;
/// A share of the signal's RMS. A frequency that is 0.3 Hz off its nominal value leaves this much.
constexpr double least_misfit = 0.01;
/// The ratio of the new samples' mean square error to the earlier samples'. Noise gives about 3.
constexpr double significant_ratio = 16;

}  // namespace

ChangeFinder::ChangeFinder(const Oscillogram& signals, double frequency)
    : signals_(&signals), frequency_(frequency) {
  const std::vector<double>& time = signals.time();
  const double per_cycle = static_cast<double>(time.size()) / (time.back() - time[0]) / frequency;
  stride_ = static_cast<std::size_t>(std::max(1.0, per_cycle / tests_per_cycle));
  for (const std::size_t first_channel : {Oscillogram::voltages, Oscillogram::currents}) {
    if (!signals.has(first_channel)) continue;
    Set set{first_channel};
    Sums sums = Sums::Zero();
    for (std::size_t k = 0; k <= time.size(); ++k) {
      if (k % stride_ == 0) set.sums.push_back(sums);
      if (k == time.size()) break;
      add(set, k, sums);
      for (std::size_t phase = 0; phase < 3; ++phase)
        set.peak = std::max(set.peak, std::abs(signals.channels().at(first_channel + phase)[k]));
    }
    if (set.peak > 0) sets_.push_back(std::move(set));
  }
}

void ChangeFinder::add(const Set& set, std::size_t sample, Sums& sums) const {
  const double cycles = (signals_->time()[sample] - signals_->time()[0]) * frequency_;
  const auto value = [&](std::size_t phase) {
    return signals_->channels().at(set.first_channel + phase)[sample];
  };
  const Eigen::Matrix<double, terms + 3, 1> row{
      1,        cycles,  std::cos(full_turn * cycles), std::sin(full_turn * cycles), value(0),
      value(1), value(2)};
  sums.noalias() += row * row.transpose();
}

ChangeFinder::Sums ChangeFinder::sums_before(const Set& set, std::size_t end) const {
  Sums sums = set.sums[end / stride_];
  for (std::size_t k = end - end % stride_; k < end; ++k) add(set, k, sums);
  return sums;
}

Eigen::Matrix3d ChangeFinder::residual_of(const Sums& sums) {
  const Eigen::Matrix<double, terms, 3> products = sums.topRightCorner<terms, 3>();
  return sums.bottomRightCorner<3, 3>() -
         products.transpose() * sums.topLeftCorner<terms, terms>().ldlt().solve(products);
}

// The first sum counts the samples.
Eigen::Matrix3d ChangeFinder::covariance_of(const Sums& sums, double floor) {
  return residual_of(sums) / std::max(1.0, sums(0, 0) - terms) +
         floor * floor * Eigen::Matrix3d::Identity();
}

double ChangeFinder::floor_of(const Set& set, const Sums& sums) {
  const double mean_square = sums.bottomRightCorner<3, 3>().trace() / (3 * sums(0, 0));
  return least_misfit * (std::sqrt(std::abs(mean_square)) + threshold::least_current * set.peak);
}

// The most likely split, if each side has its own sinusoids and its own normal errors.
std::size_t ChangeFinder::best_split(std::size_t first, std::size_t earliest, std::size_t latest,
                                     std::size_t end) const {
  std::vector<double> costs(latest + 1 - earliest);
  for (const Set& set : sets_) {
    const Sums start = sums_before(set, first);
    const Sums whole = sums_before(set, end) - start;
    Sums before = sums_before(set, earliest) - start;
    // A lower floor finds the first sample that leaves the steady state.
    const double floor = threshold::most_unbalance * floor_of(set, before);
    for (std::size_t k = earliest; k <= latest; ++k) {
      for (const Sums& side : {before, Sums(whole - before)})
        costs[k - earliest] += side(0, 0) * std::log(covariance_of(side, floor).determinant());
      add(set, k, before);
    }
  }
  return earliest + static_cast<std::size_t>(std::ranges::min_element(costs) - costs.begin());
}

bool ChangeFinder::fails_forecast(std::size_t first, std::size_t now, std::size_t end) const {
  return std::ranges::any_of(sets_, [&](const Set& set) {
    const Sums earlier = sums_before(set, first);
    const Sums before = sums_before(set, now) - earlier;
    const Eigen::Matrix3d added =
        residual_of(sums_before(set, end) - earlier) - residual_of(before);
    return (covariance_of(before, floor_of(set, before)).inverse() * added).trace() >
           significant_ratio * static_cast<double>(end - now);
  });
}

bool ChangeFinder::is_abrupt(double start, double time) const {
  const double reach = threshold::shortest_state / frequency_;
  const std::size_t now = signals_->index_at(time) + 1;
  const std::size_t first =
      std::min(signals_->index_at(std::max(start, time - 2 * reach)), now - fewest);
  return fails_forecast(first, now, std::max(signals_->index_at(time + reach), now + fewest / 2));
}

std::optional<double> ChangeFinder::next(double start, double from) const {
  const std::vector<double>& time = signals_->time();
  const double period = 1 / frequency_;
  const std::size_t state_start = signals_->index_at(start);
  const auto on_stride = [this](std::size_t k) { return k - k % stride_; };
  for (std::size_t now = std::max(signals_->index_at(from), state_start + fewest);
       now + fewest < time.size(); now = on_stride(now + stride_)) {
    const std::size_t first =
        std::max(state_start, on_stride(signals_->index_at(time[now] - period)));
    const std::size_t end =
        std::max(on_stride(signals_->index_at(time[now] + period / 2)), now + 1);
    if (!fails_forecast(first, now, end)) continue;
    const std::size_t last = std::max(signals_->index_at(time[now] + period), now + fewest + 1);
    return time[best_split(first, now, std::min(end, last - fewest), last) - 1];
  }
  return std::nullopt;
}

}  // namespace bewley
