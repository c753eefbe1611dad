#include "solver/transient/convolution.hpp"

namespace bewley {
namespace {

// Adds each mode's `value` to its place in one of the arrays.
template <class Value>
void add(PoleBanks& poles, LaneArray PoleBanks::Part::*array, const Recursion& recursion,
         Value value) {
  const auto add_at = [array](PoleBanks::Part& part, std::size_t place, double addend) {
    const std::size_t size = (place / PoleBanks::bank + 1) * PoleBanks::bank;
    if ((part.*array).size() < size) (part.*array).resize(size);
    (part.*array)[place] += addend;
  };
  std::size_t real = 0;
  std::size_t complex = 0;
  for (const Recursion::Mode& mode : recursion.modes) {
    const std::complex<double> addend = value(mode);
    if (mode.fraction.pole.imag() == 0) {
      add_at(poles.real, real++, addend.real());
    } else {
      add_at(poles.complex[0], complex, addend.real());
      add_at(poles.complex[1], complex++, addend.imag());
    }
  }
}

}  // namespace

Convolution::Convolution(const Recursion& recursion) : direct_term_(recursion.direct_term) {
  add(poles_, &PoleBanks::Part::decays, recursion, [](const auto& mode) { return mode.decay; });
  add(poles_, &PoleBanks::Part::gains, recursion, [](const auto& mode) { return mode.gain; });
  add(poles_, &PoleBanks::Part::memories, recursion, [](const auto& /*mode*/) { return 0.0; });
}

void Convolution::add_steady(const Recursion& recursion, std::complex<double> phasor,
                             const SteadyFrequency& steady) {
  add(poles_, &PoleBanks::Part::memories, recursion, [&](const Recursion::Mode& mode) {
    return mode.decay * mode.steady_memory(phasor, steady) + mode.gain * phasor.real();
  });
}

double Convolution::correct_newest(double change) {
  for (PoleBanks::Part* const part : {&poles_.real, &poles_.complex[0], &poles_.complex[1]}) {
    for (std::size_t k = 0; k < part->gains.size(); ++k)
      part->memories[k] += change * part->gains[k];
  }
  return direct_term_ * change;
}

}  // namespace bewley
