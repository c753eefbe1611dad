#include "solver/nodal/steady_state.hpp"

#include <algorithm>
#include <cmath>

#include "records/base/constants.hpp"

namespace bewley {
namespace {

Admittance stepped_line(const Companion& companion, std::size_t k, const SteadyFrequency& steady) {
  const double angle_per_step = steady.angular_frequency * steady.step;
  const Delay& delay = companion.delays[k];
  const Complex lag =
      std::polar(1.0, -angle_per_step * static_cast<double>(delay.whole)) *
      (steady.is_continuous ? std::polar(1.0, -angle_per_step * delay.fraction)
                            : 1 - delay.fraction + std::polar(delay.fraction, -angle_per_step));
  if (const auto number = companion.find_dispersive(k)) {
    const DispersiveLine& line = companion.dispersive[*number];
    const Complex characteristic = line.characteristic.response(steady);
    return line_admittance(line.is_impedance ? 1.0 / characteristic : characteristic,
                           line.propagation.response(steady) * lag);
  }
  // The admittances follow from the arrivals for equal and for opposite voltages at the two ends.
  const auto [conductance, loss] = line_end(companion.circuit->lines[k]);
  const Complex same = conductance * (1.0 - lag) / (1.0 + loss * lag);
  const Complex opposite = conductance * (1.0 + loss * lag) / (1.0 - loss * loss * lag);
  return {(same + opposite) / 2.0, (same - opposite) / 2.0};
}

// On entry, an arrival holds its end's whole known current. This moves the poles' part to them.
void fill_memories(const Companion& companion, const SteadyFrequency& steady,
                   std::vector<Complex>& phasors) {
  const Layout& layout = companion.layout;
  for (std::size_t number = 0; number < layout.end_memories.count; ++number) {
    const DispersiveLine& line = companion.dispersive[number / 2];
    Complex& sum = phasors[layout.end_memories[number]];
    for (std::size_t k = 0; k < line.characteristic.modes.size(); ++k) {
      sum += phasors[layout.pole_memories[line.pole(number % 2, k)]] =
          line.memory_scale() * line.characteristic.modes[k].memory(steady) *
          phasors[layout.end_inputs[number]];
    }
    phasors[layout.arrivals[2 * line.line + number % 2]] -= sum;
  }
}

// What the initial values add to the steady state at time zero, as a tone of zero frequency.
Tone initial_offsets(const Companion& companion, const PhasorModel& model,
                     const std::vector<double>& steady) {
  const InitialValues& initial = companion.circuit->initial;
  const Layout& layout = companion.layout;
  std::vector<double> offsets(steady.size());
  for (const auto& [node, voltage] : initial.voltages) offsets[node] = voltage - steady[node];
  const auto conducted = [&](std::size_t k, const std::vector<double>& state) {
    return companion.elements[k].conductance * value_of(*companion.elements[k].port, state);
  };
  for (std::size_t k = 0; k < companion.first_switch; ++k)
    offsets[companion.elements[k].given] = -conducted(k, offsets);
  const auto impose = [&](const Form& currents, std::size_t first) {
    for (const auto& [index, current] : currents) {
      const Slot given = companion.elements[first + index].given;
      offsets[given] += current - conducted(first + index, steady) - steady[given];
    }
  };
  impose(initial.inductor_currents, 0);
  impose(initial.capacitor_currents, companion.circuit->inductors.size());
  impose(initial.line_currents, companion.first_line_end);
  model.equations->measurement().apply(model.coefficients, offsets);
  for (std::size_t end = 0; end < layout.launches.count; ++end) {
    if (std::ranges::count(initial.line_currents, end, &Term::index) == 0)
      offsets[layout.launches[end]] = 0;
  }
  return {0, {offsets.begin(), offsets.end()}};
}

Tone solve_tone(const Companion& companion, const PhasorModel& model, std::size_t oscillator) {
  const double frequency = companion.frequencies[oscillator];
  Tone tone{full_turn * frequency};
  const SteadyFrequency steady = companion.steady_frequency(tone.angular_frequency);
  const double warped = 2 / steady.step * std::tan(steady.angular_frequency * steady.step / 2);
  const std::vector<Admittance> admittances =
      admittances_of(companion, {0, steady.is_continuous ? steady.angular_frequency : warped},
                     [&](std::size_t k) { return stepped_line(companion, k, steady); });
  tone.phasors = model.equations->solve(companion, model.coefficients, frequency, admittances);
  if (!companion.dispersive.empty()) {
    fill_memories(companion, steady, tone.phasors);
    model.equations->measurement().apply(model.coefficients, tone.phasors);
  }
  tone.phasors[companion.layout.oscillators[2 * oscillator]] = 1;
  tone.phasors[companion.layout.oscillators[2 * oscillator + 1]] =
      std::polar(1.0, tone.angular_frequency * companion.step / 2 - full_turn / 4);

  return tone;
}

}  // namespace

SteadyState::SteadyState(const Companion& companion, const PhasorModel& model) {
  for (std::size_t k = 0; k < companion.frequencies.size(); ++k) {
    tones.push_back(solve_tone(companion, model, k));
  }
  if (companion.circuit->initial.is_empty()) return;
  std::vector<double> state(companion.layout.size());
  fill(0, state);
  tones.push_back(initial_offsets(companion, model, state));
}

void SteadyState::fill(double time, std::vector<double>& state) const {
  std::ranges::fill(state, 0.0);
  for (const Tone& tone : tones) {
    const Complex turn = std::polar(1.0, tone.angular_frequency * time);
    for (Slot slot = 0; slot < state.size(); ++slot) {
      state[slot] +=
          tone.phasors[slot].real() * turn.real() - tone.phasors[slot].imag() * turn.imag();
    }
  }
}

double SteadyState::time_of(const Instant& instant, const Circuit& circuit, PartIndex part) const {
  if (!instant.point_on_wave) return instant.time + instant.delay;
  // The strongest tone is used. Below this fraction of the highest voltage it is rounding error.
  constexpr double dead = 1e-9;
  Complex wave;
  double angular_frequency = 0;
  double highest = 0;
  for (const Tone& tone : tones) {
    const Complex voltage = value_of(instant.point_on_wave->port, tone.phasors);
    if (std::norm(voltage) > std::norm(wave)) {
      wave = voltage;
      angular_frequency = tone.angular_frequency;
    }
    for (Node node = 0; node < circuit.nodes.size(); ++node) {
      highest = std::max(highest, std::norm(tone.phasors[node]));
    }
  }
  if (std::norm(wave) <= dead * dead * highest) {
    circuit.refuse(part,
                   "is timed by an angle, but has no voltage at the start; give a time alone");
  }
  const double present = std::arg(wave) + full_turn / 4 + angular_frequency * instant.time;
  const double turns = (instant.point_on_wave->angle - present) / full_turn;
  constexpr double rounding = 1e-9;
  const double wait = std::max(0.0, turns - std::floor(turns + rounding));
  return instant.time + wait * full_turn / angular_frequency + instant.delay;
}

SinusoidSampler::SinusoidSampler(double angular_frequency, double interval)
    : angular_frequency_(angular_frequency),
      block_turn_(std::polar(1.0, angular_frequency * interval * block)) {
  const Complex turn = std::polar(1.0, angular_frequency * interval);
  for (std::size_t k = 1; k < block; ++k) {
    cosines_[k] = cosines_[k - 1] * turn.real() - sines_[k - 1] * turn.imag();
    sines_[k] = sines_[k - 1] * turn.real() + cosines_[k - 1] * turn.imag();
  }
}

void SinusoidSampler::add(std::span<double> samples, Complex phasor, double start) const {
  Complex value = phasor * std::polar(1.0, angular_frequency_ * start);
  for (std::size_t first = 0; first < samples.size(); first += block, value *= block_turn_) {
    const std::size_t count = std::min(block, samples.size() - first);
    for (std::size_t k = 0; k < count; ++k)
      samples[first + k] += value.real() * cosines_[k] - value.imag() * sines_[k];
  }
}

}  // namespace bewley
