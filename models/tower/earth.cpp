#include "models/tower/earth.hpp"

#include <algorithm>
#include <cmath>

#include "models/tower/physics.hpp"
#include "records/base/constants.hpp"

namespace bewley {
namespace {

constexpr double pi = std::numbers::pi;

// The integral of exp(-p u) / (u + sqrt(u^2 + j)). The path is a ray in the complex plane, as far
// as possible from the square root's branch points and from the sector where the exponential grows.
// The trapezoidal rule in log(u) then converges geometrically.
Complex carson_part(Complex p) {
  const double lowest = std::max(-pi / 4, -pi / 2 - std::arg(p));
  const double highest = std::min(3 * pi / 4, pi / 2 - std::arg(p));
  const Complex ray = std::polar(1.0, (lowest + highest) / 2);
  constexpr double nepers = 18;  // The error is about exp(-nepers).
  const double step = pi * (highest - lowest) / nepers;
  const double ratio = std::exp(step);
  const double end = nepers / (p * ray).real();
  const Complex eighth_turn = std::polar(1.0, pi / 4);
  const auto integrand = [&](Complex u) {
    return u * std::exp(-p * u) / (u + eighth_turn * std::sqrt(1.0 - Complex(0, 1) * u * u));
  };
  double size = std::min(1.0, 1 / std::abs(p)) * std::exp(-nepers / 2);
  Complex sum = integrand(size * ray) / (ratio - 1);  // Smaller u give a geometric series.
  while (size < end) {
    sum += integrand(size * ray);
    size *= ratio;
  }
  return sum * step;
}

}  // namespace

Complex Earth::impedance(double height_sum, double offset, double angular_frequency) const {
  const double per_metre = std::sqrt(angular_frequency * vacuum_permeability / resistivity);
  const Complex scale(0, angular_frequency * inductance_per_neper);
  const Complex p = per_metre * Complex(height_sum, offset);
  if (formula == Formula::modified_carson)
    return scale * Complex(0.5 - std::numbers::egamma + std::log(2 / std::abs(p)), -pi / 4);
  if (formula == Formula::complex_depth) {
    const Complex deeper = p.real() + std::polar(2.0, -pi / 4);
    return scale * std::log((deeper * deeper + p.imag() * p.imag()) / std::norm(p)) / 2.0;
  }
  return scale * (offset == 0 ? 2.0 * carson_part(p) : carson_part(p) + carson_part(std::conj(p)));
}

}  // namespace bewley
