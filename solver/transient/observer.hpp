// Where a run sends its probes' values as it goes.
#pragma once

#include <cstddef>
#include <span>

#include "solver/nodal/steady_state.hpp"

namespace bewley {

/// A few signals over consecutive steps, as one lane's share of a table.
template <class Value>
struct SignalTable {
  Value* first = nullptr;
  std::size_t signal_stride = 1;
  std::size_t step_stride = 1;
  std::size_t steps = 1;

  [[nodiscard]] Value& at(std::size_t signal, std::size_t step) const {
    return first[signal * signal_stride + step * step_stride];
  }
  /// The table without its first `signals`.
  [[nodiscard]] SignalTable from(std::size_t signals) const {
    return {first + signals * signal_stride, signal_stride, step_stride, steps};
  }
};
using Samples = SignalTable<const double>;

class Observer {
 public:
  Observer() = default;
  Observer(const Observer&) = delete;
  Observer& operator=(const Observer&) = delete;
  virtual ~Observer() = default;

  /// The probes follow these tones (one phasor per probe) up to and including `last_step`.
  virtual void start(std::span<const Tone> tones, std::size_t last_step) = 0;
  /// Receives the probes' values at the next steps.
  virtual void take(const Samples& samples) = 0;
  /// The probes jump by these amounts in the next step, `fraction` of the way through it.
  virtual void jump(double fraction, std::span<const double> jumps) = 0;
};

}  // namespace bewley
