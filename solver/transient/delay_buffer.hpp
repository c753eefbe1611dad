// The waves on their way to one line end.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>

#include "solver/transient/convolution.hpp"
#include "solver/transient/observer.hpp"

namespace bewley {

class DelayBuffer {
 public:
  /// The buffer of line end `end`. It keeps the waves in `room`, which must hold room_for() zeros.
  /// No call may span more than `chunk` steps.
  DelayBuffer(const Companion& companion, std::size_t end, std::span<double> room,
              std::size_t chunk);
  /// Adds a steady wave that was launched towards this end until the time `now`.
  void add_steady(const Companion& companion, std::size_t end, const SinusoidSampler& tone,
                  std::complex<double> wave, double now);
  [[nodiscard]] static std::size_t room_for(const Delay& delay, std::size_t chunk);

  /// Writes the arrivals of the next steps, at most as many as the delay has whole steps.
  void read(const SignalTable<double>& arrivals) const;
  /// The arrival `steps` from now, for `steps` from 0 to shortest_delay.
  [[nodiscard]] double arrival(double steps) const;
  /// The arrival `age` steps ago, for less than a stride.
  [[nodiscard]] double past_arrival(std::size_t age) const;
  void push(const Samples& launches);
  void correct_newest(double change);

  /// The contiguous samples between which the next `steps` arrivals are interpolated.
  [[nodiscard]] double* arriving(std::size_t steps) {
    const std::size_t first = place_of(delay_.whole);
    if (first + steps >= size_) std::copy_n(ring_, first + steps + 1 - size_, ring_ + size_);
    return ring_ + first;
  }
  /// Contiguous room for the next launches. They take effect with commit().
  [[nodiscard]] double* leaving() { return ring_ + end_; }
  void commit(std::size_t steps) {
    if (dispersion_) dispersion_->apply({ring_ + end_, steps});
    end_ += steps;
    if (end_ < size_) return;
    end_ -= size_;
    std::copy_n(ring_ + size_, end_, ring_);
  }
  /// Prefetches both ends of the ring, if the next `steps` steps will wrap around.
  void prefetch(std::size_t steps) const {
    if (std::max(end_, place_of(delay_.whole)) + steps < size_) return;
    constexpr std::size_t cache_line = 8;
    for (std::size_t k = 0; k < steps; k += cache_line) {
      __builtin_prefetch(ring_ + k);
      __builtin_prefetch(ring_ + size_ + k);
    }
  }

 private:
  /// The position of the launch of `age` steps ago.
  [[nodiscard]] std::size_t place_of(std::size_t age) const {
    return end_ - 1 - age + (age < end_ ? 0 : size_);
  }

  Delay delay_;
  double* ring_;  ///< It has extra room at its end for a chunk that wraps around.
  std::size_t size_;
  std::size_t end_ = 0;
  std::unique_ptr<Convolution> dispersion_;
};

/// Visits each buffer for a chunk of `steps` steps. Without prefetching, a large network would wait
/// for memory whenever a ring wraps around.
template <class Visit>
void for_each_buffer(std::span<DelayBuffer> buffers, std::size_t steps, Visit visit) {
  constexpr std::size_t lead = 16;
  for (std::size_t end = 0; end < buffers.size(); ++end) {
    if (end + lead < buffers.size()) buffers[end + lead].prefetch(steps);
    visit(buffers[end]);
  }
}

}  // namespace bewley
