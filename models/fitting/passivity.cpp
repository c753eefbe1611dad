#include "models/fitting/passivity.hpp"

#include <cmath>

namespace bewley {
namespace {

using Complex = std::complex<double>;

// Above this angle, H rotates too far between two checked frequencies, so the worst angle is used.
constexpr double max_resolved_angle = 2.5;

PassivityDeficit at_worst_angle(Complex admittance, Complex propagation, double delay_angle) {
  const double squared_gain = std::norm(propagation);
  const double size = std::sqrt(std::norm(admittance));
  const double excess = 2 * std::sqrt(squared_gain) * size - admittance.real() * (1 + squared_gain);
  if (excess <= 0) return {};
  const double per_neper =
      2 * std::sqrt(squared_gain) * (size - admittance.real() * std::sqrt(squared_gain));
  return {excess / (1 - squared_gain), 2 * excess / per_neper / delay_angle};
}

}  // namespace

PassivityDeficit passivity_deficit(Complex admittance, Complex propagation, double delay_angle) {
  if (delay_angle > max_resolved_angle) return at_worst_angle(admittance, propagation, delay_angle);
  const Complex delay = std::polar(1.0, -delay_angle);
  PassivityDeficit deficit;
  for (const double sign : {1, -1}) {
    const Complex wave = sign * propagation * delay;
    const Complex at_end =
        admittance * (1.0 - wave) * std::conj(1.0 + wave) / std::norm(1.0 + wave);
    if (-at_end.real() <= deficit.conductance) continue;
    // The change of that admittance for a relative change of the exponent, which is about 1 - H.
    const double sensitivity =
        2 * std::abs(admittance * wave * (1.0 - propagation * delay)) / std::norm(1.0 + wave);
    deficit = {-at_end.real(), -at_end.real() / sensitivity};
  }
  return deficit;
}

}  // namespace bewley
