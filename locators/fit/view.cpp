#include "locators/fit/view.hpp"

#include <algorithm>

namespace bewley::fit {

View::View(const Problem& problem, std::size_t of_end, const Resolution& resolution) : end(of_end) {
  constexpr Eigen::Index lead_rows = 3;  // Before the onset, which may have been found late.
  const FaultSignals& signals = problem.ends[end];
  const Eigen::Index length =
      std::lround(std::min(resolution.duration, signals.duration) / signals.interval);
  const Eigen::Index stride = std::max<long>(length / resolution.rows, 1);
  // A Gaussian of 0.7 strides leaves 9 % at half of the new sampling rate.
  const double width = stride > 1 ? 0.7 * static_cast<double>(stride) : 0;
  const Eigen::Index reach = std::lround(std::ceil(3.5 * width));
  Eigen::VectorXd kernel = Eigen::VectorXd::Ones(1);
  if (stride > 1) {
    const double edge = static_cast<double>(reach) / width;
    kernel = (-Eigen::ArrayXd::LinSpaced(2 * reach + 1, -edge, edge).square() / 2).exp();
    kernel /= kernel.sum();
  }
  interval = signals.interval * static_cast<double>(stride);
  start = -interval * lead_rows;
  smoothing = std::hypot(signals.smoothing, width * signals.interval);
  const Eigen::Index available = std::lround(signals.duration / signals.interval) - reach;
  samples.setZero(lead_rows + std::min(length, available) / stride + 1, 6);
  for (std::size_t set = 0; set < 2; ++set) {
    const auto& own = signals.sets.at(set);
    if (!own) continue;
    has.at(set) = true;
    if (set == voltages) steady_voltage = own->before.balanced() / std::numbers::sqrt2;
    noise.at(set) = own->noise * kernel.norm();
    for (Eigen::Index row = 0; row < samples.rows(); ++row) {
      // The change is zero before the first row that is kept.
      const Eigen::Index last = signals.lead + (row - lead_rows) * stride + reach;
      const Eigen::Index count = std::clamp<long>(last + 1, 0, kernel.size());
      if (count == 0) continue;
      samples.row(row).segment<3>(3 * static_cast<Eigen::Index>(set)) =
          kernel.tail(count).transpose() * own->change.middleRows(last + 1 - count, count) *
          problem.line.basis;
    }
  }
}

}  // namespace bewley::fit
