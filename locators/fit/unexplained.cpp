#include "locators/fit/unexplained.hpp"

#include <algorithm>

#include "locators/fit/weights.hpp"
#include "locators/signal/rank.hpp"

namespace bewley::fit {
namespace {

// Cycles to either side of a sample. The median then follows the third harmonic, but not the ninth.
constexpr double median_reach = 0.05;
// The voltages of a stiff bus hardly change. They count as if they changed by this share.
constexpr double least_change = 0.02;

double power_of_median(const Eigen::Ref<const Eigen::VectorXd>& signal, Eigen::Index reach) {
  double sum = 0;
  for (Eigen::Index row = 0; row < signal.size(); ++row) {
    const Eigen::Index first = std::max<long>(row - reach, 0);
    const auto part = signal.segment(first, std::min(row + reach + 1, signal.size()) - first);
    std::vector<double> values(part.begin(), part.end());
    sum += std::pow(value_of_rank(values, values.size() / 2), 2);
  }
  return sum;
}

double power_of_bends(const Eigen::Ref<const Eigen::MatrixXd>& signals) {
  const Eigen::Index rows = signals.rows() - 2;
  return (signals.topRows(rows) - 2 * signals.middleRows(1, rows) + signals.bottomRows(rows))
      .squaredNorm();
}

}  // namespace

Unexplained unexplained_in(const View& view, const Residual& residual, double frequency) {
  const auto rows = static_cast<double>(residual.channels.rows());
  const Eigen::Index reach = std::lround(median_reach / (frequency * view.interval));
  const double noise_left =
      std::min(1.0, std::numbers::pi / 2 / static_cast<double>(2 * reach + 1));
  Unexplained shares;
  for (std::size_t set = 0; set < 2; ++set) {
    if (!view.has.at(set)) continue;
    const Eigen::Index first = 3 * static_cast<Eigen::Index>(set);
    const bool is_loop = first < residual.loops;
    const auto channels = residual.channels.middleCols(first, is_loop ? residual.loops : 3);
    const double values = rows * static_cast<double>(channels.cols());
    const Eigen::VectorXd noise = values * noise_of(view, residual, first, 2);
    const double steady = set == voltages ? std::sqrt(values) * view.steady_voltage : 0;
    const double signal =
        is_loop ? steady
                : std::max(view.samples.middleCols<3>(first).norm(), least_change * steady);
    const double bends = std::max(std::sqrt(power_of_bends(view.samples.middleCols<3>(first))),
                                  least_change * least_change * steady);
    double slow = 0;
    for (const auto& channel : channels.colwise()) slow += power_of_median(channel, reach);
    const auto share = [](double excess, double of) {
      return excess <= 0 ? 0 : std::sqrt(excess) / of;
    };
    shares.include(
        {share(channels.squaredNorm() - noise[0], signal),
         share(slow - noise_left * noise[0], signal),
         share(power_of_bends(channels) - (6 * noise[0] - 8 * noise[1] + 2 * noise[2]), bends)});
  }
  return shares;
}

}  // namespace bewley::fit
