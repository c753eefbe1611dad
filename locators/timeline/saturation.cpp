#include "locators/timeline/saturation.hpp"

#include <Eigen/QR>
#include <algorithm>
#include <cmath>
#include <numbers>

namespace bewley {
namespace {

using Eigen::ArrayXd;
using Eigen::Index;

struct Fit {
  ArrayXd unsaturated;               ///< 1 or 0 for each sample.
  ArrayXd missing;                   ///< The fitted current less the recorded one.
  double error = HUGE_VAL;           ///< RMS over the unsaturated samples.
  double relative_error = HUGE_VAL;  ///< `error` over the sinusoid's peak.
};

class Fitter {
 public:
  Fitter(std::span<const double> time, std::span<const double> current, double frequency)
      : cycles_((ArrayXd::Map(time.data(), std::ssize(time)) - time[0]) * frequency),
        current_(ArrayXd::Map(current.data(), std::ssize(current))),
        basis_(cycles_.size(), 5) {
    const ArrayXd angle = 2 * std::numbers::pi * cycles_;
    basis_ << angle.cos(), angle.sin(), (-cycles_ / 6).exp(), (-cycles_ / 1.5).exp(),
        (-cycles_ / 0.4).exp();
  }

  [[nodiscard]] Fit fit(const ArrayXd& unsaturated) const {
    constexpr double least_fraction = 0.15;
    constexpr double fewest_samples = 12;
    if (unsaturated.mean() < least_fraction || unsaturated.sum() < fewest_samples) return {};
    const Eigen::MatrixXd known = (unsaturated * current_).matrix();
    const Eigen::MatrixXd weighted = unsaturated.matrix().asDiagonal() * basis_;
    const Eigen::MatrixXd solution = weighted.householderQr().solve(known);
    Fit found{unsaturated, basis_.lazyProduct(solution).array() - current_};
    found.error = std::sqrt((unsaturated * found.missing.square()).sum() / unsaturated.sum());
    found.relative_error = found.error / solution.topRows(2).norm();
    return found;
  }

  // The core's flux, in units of its peak-to-peak value in the last cycle.
  [[nodiscard]] ArrayXd flux() const {
    ArrayXd sums = ArrayXd::Zero(cycles_.size());
    for (Index k = 1; k < sums.size(); ++k)
      sums[k] = sums[k - 1] + (current_[k] + current_[k - 1]) * (cycles_[k] - cycles_[k - 1]);
    const auto last = sums.tail((cycles_ > cycles_.maxCoeff() - 1).count());
    return sums / (last.maxCoeff() - last.minCoeff());
  }

 private:
  ArrayXd cycles_;
  ArrayXd current_;
  Eigen::MatrixXd basis_;
};

}  // namespace

bool correct_clipping(std::span<const double> time, std::span<const double> clipped,
                      std::span<double> values, double frequency) {
  const ArrayXd whole = (ArrayXd::Map(clipped.data(), std::ssize(clipped)) == 0).cast<double>();
  if ((whole == 1).all()) return true;
  if (whole.mean() < 0.5) return false;
  const Fit fit = Fitter(time, values, frequency).fit(whole);
  if (fit.missing.size() == 0) return false;
  ArrayXd::Map(values.data(), std::ssize(values)) += (1 - whole) * fit.missing;
  return true;
}

bool correct_saturation(std::span<const double> time, std::span<double> current, double frequency) {
  if (time.empty() || (time.back() - time[0]) * frequency < 1.1) return false;
  const Fitter fitter(time, current, frequency);
  const Fit whole = fitter.fit(ArrayXd::Ones(std::ssize(time)));
  constexpr double negligible_error = 0.015;
  if (!(whole.relative_error > negligible_error && whole.relative_error < HUGE_VAL)) return false;

  // The inductances of the burden and the core let the integral continue past the knee point by an
  // unknown amount, so several margins are tried.
  const ArrayXd flux = fitter.flux();
  Fit best;
  for (const double margin : {0.1, 0.2, 0.35, 0.55}) {
    const ArrayXd below = (flux < flux.maxCoeff() - margin).cast<double>();
    const ArrayXd above = (flux > flux.minCoeff() + margin).cast<double>();
    for (const ArrayXd& unsaturated : {below, above, ArrayXd(below * above)}) {
      Fit tried = fitter.fit(unsaturated);
      if (tried.relative_error < best.relative_error) best = std::move(tried);
    }
  }
  for (int pass = 0; pass < 4 && best.relative_error < HUGE_VAL; ++pass)
    best = fitter.fit((best.missing.abs() < 2.5 * best.error).cast<double>());
  constexpr double least_improvement = 4;
  constexpr double worst_fit = 0.05;
  if (!(best.relative_error < std::min(whole.relative_error / least_improvement, worst_fit)))
    return false;
  const ArrayXd lost = (1 - best.unsaturated) * best.missing;
  // The core starts unsaturated, so the flux must have moved towards the side that saturates.
  constexpr double least_move = 0.05;
  ArrayXd side = (flux - (flux.maxCoeff() + flux.minCoeff()) / 2).sign();
  side *= (side * flux > least_move).cast<double>();
  constexpr double one_sided = 0.9;
  if (!((side * lost * lost.abs()).sum() > one_sided * lost.square().sum())) return false;
  ArrayXd::Map(current.data(), std::ssize(current)) += lost;
  return true;
}

}  // namespace bewley
