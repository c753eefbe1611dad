#include "locators/waves/balance.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "records/base/constants.hpp"

namespace bewley {
namespace {

constexpr std::size_t fewest_samples = 8;
constexpr double mid_grid_omega = 2 * std::numbers::pi * 55;
/// A fraction of the healthy slope: 0.1 for 50 or 60 Hz, and the rest for unbalance and harmonics.
constexpr double tolerance = 0.4;
constexpr double most_ground = 0.1;  ///< An untransposed line has a few per cent.
constexpr double noise_deviations = 4;

}  // namespace

bool is_unbalanced(const Modes& modes, std::size_t count, double interval, double least_size) {
  if (modes.aerial.size() != 2 || count < fewest_samples) return false;
  const auto at = [&modes](std::size_t k) {
    return Complex(modes.aerial[0][k], modes.aerial[1][k]);
  };
  const auto length = static_cast<double>(count);
  const double spread = length * (length * length - 1) / 12;
  Complex mean;
  Complex slope;
  double ground = 0;
  double noise = 0;  // The variance of both modes, from differences of successive samples.
  for (std::size_t k = 0; k < count; ++k) {
    mean += at(k);
    ground += modes.ground[k];
    slope += at(k) * (static_cast<double>(k) - (length - 1) / 2);
    if (k > 0) noise += std::norm(at(k) - at(k - 1));
  }
  mean /= length;
  ground /= length;
  slope /= spread;
  noise /= 2 * length;
  if (std::abs(mean) <= least_size) return false;
  if (std::abs(ground) > most_ground * std::abs(mean)) return true;
  const Complex healthy = Complex(0, mid_grid_omega * interval) * mean;
  return std::min(std::abs(slope - healthy), std::abs(slope + healthy)) >
         tolerance * std::abs(healthy) + noise_deviations * std::sqrt(noise / spread);
}

}  // namespace bewley
