#include "solver/nodal/recursion.hpp"

#include "records/base/constants.hpp"

namespace bewley {
namespace {

// (exp(x) - 1 - x) / x^2, by its series where that would cancel.
Complex second_remainder(Complex x) {
  if (std::abs(x) > 0.5) return (std::exp(x) - 1.0 - x) / (x * x);
  Complex sum = 1;
  for (int k = 18; k > 2; --k) sum = 1.0 + sum * x / static_cast<double>(k);
  return sum / 2.0;
}

SteadyFrequency mirrored(SteadyFrequency steady) {
  steady.angular_frequency = -steady.angular_frequency;
  return steady;
}

}  // namespace

Recursion::Recursion(const Rational& function, double step) : direct_term(function.constant) {
  for (auto [pole, residue] : function.fractions) {
    if (pole.imag() != 0) residue *= 2;
    const Complex x = pole * step;
    const Complex second = second_remainder(x);
    const Complex first = 1.0 + x * second;
    modes.push_back(
        {std::exp(x), residue * step * first * first, residue * step * second, {pole, residue}});
    direct_term += modes.back().direct_term.real();
  }
}

Complex Recursion::Mode::memory(const SteadyFrequency& steady) const {
  if (!steady.is_continuous) return gain / (steady.step_rotation() - decay);
  return fraction.residue / (Complex(0, steady.angular_frequency) - fraction.pole) - direct_term;
}

Complex Recursion::Mode::steady_memory(Complex phasor, SteadyFrequency steady) const {
  return (memory(steady) * phasor + memory(mirrored(steady)) * std::conj(phasor)) / 2.0;
}

Complex Recursion::response(SteadyFrequency steady) const {
  Complex sum = direct_term;
  for (const Mode& mode : modes)
    sum += (mode.memory(steady) + std::conj(mode.memory(mirrored(steady)))) / 2.0;
  return sum;
}

}  // namespace bewley
