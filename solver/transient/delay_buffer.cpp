#include "solver/transient/delay_buffer.hpp"

#include <algorithm>
#include <cmath>

namespace bewley {

// The delay and a stride before it are kept, even while a chunk is written that may be discarded.
std::size_t DelayBuffer::room_for(const Delay& delay, std::size_t chunk) {
  return delay.whole + 1 + longest_stride + 2 * chunk;
}

DelayBuffer::DelayBuffer(const Companion& companion, std::size_t end, std::span<double> room,
                         std::size_t chunk)
    : delay_(companion.delays[end / 2]),
      ring_(room.data()),
      size_(room.size() - chunk),
      end_(size_ - chunk) {
  if (const auto number = companion.find_dispersive(end / 2))
    dispersion_ = std::make_unique<Convolution>(companion.dispersive[*number].propagation);
}

void DelayBuffer::add_steady(const Companion& companion, std::size_t end,
                             const SinusoidSampler& tone, std::complex<double> wave, double now) {
  if (const auto number = companion.find_dispersive(end / 2)) {
    const Recursion& propagation = companion.dispersive[*number].propagation;
    const SteadyFrequency steady = companion.steady_frequency(tone.angular_frequency());
    dispersion_->add_steady(propagation, wave * std::polar(1.0, steady.angular_frequency * now),
                            steady);
    wave *= propagation.response(steady);
  }
  tone.add({ring_, end_}, wave, now - static_cast<double>(end_ - 1) * companion.step);
}

void DelayBuffer::correct_newest(double change) {
  ring_[place_of(0)] += dispersion_ ? dispersion_->correct_newest(change) : change;
}

void DelayBuffer::read(const SignalTable<double>& arrivals) const {
  const double fraction = delay_.fraction;
  std::size_t place = place_of(delay_.whole);
  for (std::size_t k = 0; k < arrivals.steps; ++k) {
    const double earlier = ring_[place];
    place = place + 1 == size_ ? 0 : place + 1;
    arrivals.at(0, k) = fraction * earlier + (1 - fraction) * ring_[place];
  }
}

double DelayBuffer::arrival(double steps) const {
  const double age = std::max(0.0, static_cast<double>(delay_.whole) + delay_.fraction - steps);
  const auto whole = static_cast<std::size_t>(age);
  return std::lerp(ring_[place_of(whole)], ring_[place_of(whole + 1)],
                   age - static_cast<double>(whole));
}

double DelayBuffer::past_arrival(std::size_t age) const {
  return delay_.fraction * ring_[place_of(age + delay_.whole + 1)] +
         (1 - delay_.fraction) * ring_[place_of(age + delay_.whole)];
}

void DelayBuffer::push(const Samples& launches) {
  double* const next = leaving();
  for (std::size_t k = 0; k < launches.steps; ++k) next[k] = launches.at(0, k);
  commit(launches.steps);
}

}  // namespace bewley
