#include "locators/signal/sliding_phasors.hpp"

#include <cmath>
#include <limits>
#include <numbers>

namespace bewley {
namespace {

// The sums over a window from which the least-squares fit follows. With e = exp(-j w t):
struct Sums {
  double count = 0;
  double values = 0;  ///< Of x.
  Complex turns;      ///< Of e.
  Complex squares;    ///< Of e^2.
  Complex products;   ///< Of x e.

  void add(double value, Complex turn, double weight) {
    if (!std::isfinite(value)) return;
    count += weight;
    values += weight * value;
    turns += weight * turn;
    squares += weight * turn * turn;
    products += weight * value * turn;
  }

  // With the means removed, the peak phasor X satisfies  2 product = own X + crossed conj(X).
  [[nodiscard]] Complex phasor() const {
    const Complex product = products - values * turns / count;
    const double own = count - std::norm(turns) / count;
    const Complex crossed = squares - turns * turns / count;
    return std::numbers::sqrt2 * (own * product - crossed * std::conj(product)) /
           (own * own - std::norm(crossed));
  }
};

}  // namespace

std::vector<Complex> sliding_phasors(std::span<const double> time, std::span<const double> samples,
                                     double frequency, std::size_t window) {
  constexpr double missing = std::numeric_limits<double>::quiet_NaN();
  std::vector<Complex> turns(time.size());
  for (std::size_t k = 0; k < time.size(); ++k)
    turns[k] = std::polar(1.0, -full_turn * frequency * time[k]);
  std::vector<Complex> phasors(time.size(), Complex(missing, missing));
  Sums sums;
  for (std::size_t k = window - 1; k < time.size(); ++k) {
    if ((k + 1) % window == 0) {  // A fresh start keeps rounding errors from adding up.
      sums = {};
      for (std::size_t n = k + 1 - window; n <= k; ++n) sums.add(samples[n], turns[n], 1);
    } else {
      sums.add(samples[k], turns[k], 1);
      sums.add(samples[k - window], turns[k - window], -1);
    }
    if (sums.count == static_cast<double>(window)) phasors[k] = sums.phasor();
  }
  return phasors;
}

}  // namespace bewley
