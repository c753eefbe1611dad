#include "simulation/recording/power_meter.hpp"

#include <utility>

#include "records/base/constants.hpp"

namespace bewley {

// The product of two sinusoids has one part at the sum of their frequencies, and one at the
// difference.
std::vector<Tone> PowerMeter::start(std::span<const Tone> tones, std::size_t last_step) {
  std::vector<Tone> products{{0, {0, 0}}};
  const auto add = [&](double frequency, Complex phasor) {
    if (frequency == 0) {
      mean_power_ += phasor.real();
      return;
    }
    const Complex integral = phasor / Complex(0, frequency);
    products[0].phasors[energy] -= integral.real();
    products.push_back({frequency, {phasor, integral}});
  };
  for (const Tone& voltages : tones) {
    for (const Tone& currents : tones) {
      Complex at_sum = 0;
      Complex at_difference = 0;
      for (std::size_t k = 0; k < probes_.size(); k += 2) {
        const Complex voltage = voltages.phasors[probes_[k]];
        const Complex current = currents.phasors[probes_[k + 1]];
        at_sum += voltage * current / 2.0;
        at_difference += voltage * std::conj(current) / 2.0;
      }
      add(voltages.angular_frequency + currents.angular_frequency, at_sum);
      add(voltages.angular_frequency - currents.angular_frequency, at_difference);
    }
  }
  products[0].phasors[power] = mean_power_;
  const double now = static_cast<double>(last_step) * step_;
  energy_ = mean_power_ * now;
  for (const auto& [frequency, phasors] : products) {
    const Complex turn = std::polar(1.0, frequency * now);
    power_ += (phasors[power] * turn).real();
    energy_ += (phasors[energy] * turn).real();
  }
  return products;
}

Samples PowerMeter::take(const Samples& samples) {
  signals_.resize(2 * samples.steps);
  for (std::size_t step = 0; step < samples.steps; ++step) {
    double sum = 0;
    for (std::size_t k = 0; k < probes_.size(); k += 2)
      sum += samples.at(probes_[k], step) * samples.at(probes_[k + 1], step);
    energy_ += step_ * (std::exchange(power_, sum) + sum) / 2;
    signals_[2 * step + power] = power_;
    signals_[2 * step + energy] = energy_;
  }
  return {signals_.data(), 1, 2, samples.steps};
}

}  // namespace bewley
