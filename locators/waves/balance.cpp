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

// Three evenly spaced means of a sinusoid obey m0 + m2 = 2 cos(angle) m1, whatever its phase.
bool stays_along(const Modes& modes, std::size_t front, double interval, double angle) {
  // A share of the change. A fault of three phases gives about 0.4 for each radian of a window.
  constexpr double most_per_radian = 0.1;
  const std::size_t window = std::min(
      {static_cast<std::size_t>(1e-3 / interval), front, (modes.aerial[0].size() - front) / 2});
  if (window < fewest_samples) return false;
  const Complex turn = std::polar(1.0, -angle);
  const auto at = [&](std::size_t k) {
    return turn * Complex(modes.aerial[0][k], modes.aerial[1][k]);
  };
  const double radians = mid_grid_omega * interval * static_cast<double>(window);
  const double cosine = std::cos(radians);
  double across = 0;
  double along = 0;
  for (std::size_t k = front; k < front + window; ++k) {
    across += (at(k - window) + at(k + window) - 2 * cosine * at(k)).imag();
    along = std::max({along, std::abs((at(k) - at(front - fewest_samples)).real()),
                      std::abs((at(k + window) - at(front - fewest_samples)).real())});
  }
  return std::abs(across) < most_per_radian * radians * along * static_cast<double>(window);
}

}  // namespace bewley
