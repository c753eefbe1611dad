#include "locators/waves/open_end.hpp"

#include <Eigen/Dense>
#include <algorithm>

#include "locators/thresholds/thresholds.hpp"
#include "locators/waves/wave_speed.hpp"

namespace bewley {

std::optional<double> open_end_round_trip(WaveAnalysis& waves, const LineData& line, double share) {
  const Front* const front = waves.front(Measurand::voltage);
  const Modes* const currents = waves.modes(Measurand::current);
  if (front == nullptr || currents == nullptr || !line.positive.inductance ||
      currents->aerial.size() != front->direction.size())
    return std::nullopt;
  const double interval = waves.terminal().interval().value();
  const double speed = WaveSpeed::of(line).value;
  const double round_trip = 2 * line.length / speed / interval;
  const auto wave = [&](Eigen::Index sample, double sense) {
    const auto at = static_cast<std::size_t>(sample);
    double sum = 0;
    for (std::size_t mode = 0; mode < front->direction.size(); ++mode) {
      sum += front->direction[mode] *
             (waves.modes(Measurand::voltage)->aerial[mode][at] +
              sense * *line.positive.inductance * speed * currents->aerial[mode][at]);
    }
    return sum;
  };
  const Eigen::Index start = std::lround(front->arrival);
  const Eigen::Index reach = std::lround(std::min(2 * front_window / interval, round_trip / 4));
  const Eigen::Index first = std::lround((1 - share) * round_trip);
  const Eigen::Index last = std::lround((1 + share) * round_trip) + 1;
  constexpr Eigen::Index fewest = 8;
  if (reach < fewest || start < reach || start + last + reach > std::ssize(currents->aerial[0]))
    return std::nullopt;

  // The bus may be live before the breaker closes, but the line is not. So the wave is zero until
  // then, and the samples in which the bus voltage falls are left out.
  const Eigen::Index edge = std::lround(2 * front->smoothing + front->rise);
  const double dead = std::abs(wave(start - reach, 1)) < front->height / 2 ? 1 : 0;
  Eigen::MatrixX3d basis(2 * reach, 3);
  for (Eigen::Index k = -reach; k < reach; ++k)
    basis.row(k + reach) << (k < edge ? dead : 1) * wave(start + k, 1), 1, static_cast<double>(k);
  const Eigen::HouseholderQR<Eigen::MatrixX3d> solver(basis);
  std::vector<double> misfits;
  std::vector<double> gains;
  for (Eigen::Index lag = first; lag <= last; ++lag) {
    const Eigen::VectorXd returned = Eigen::VectorXd::NullaryExpr(
        2 * reach, [&](Eigen::Index k) { return wave(start + lag + k - reach, -1); });
    const Eigen::Vector3d fit = solver.solve(returned);
    misfits.push_back((returned - basis * fit).squaredNorm() / std::pow(fit[0], 2));
    gains.push_back(fit[0]);
  }
  const auto best = std::ranges::min_element(misfits);
  const double gain = gains[static_cast<std::size_t>(best - misfits.begin())];
  if (best == misfits.begin() || best + 1 == misfits.end() ||
      !(std::abs(gain - 1) < threshold::remainder))
    return std::nullopt;
  const double between = (best[-1] - best[1]) / (best[-1] - 2 * best[0] + best[1]) / 2;
  return (static_cast<double>(first + (best - misfits.begin())) + between) * interval;
}

}  // namespace bewley
