// The inner loops, compiled for each instruction set.
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "solver/lanes/lane_array.hpp"
#include "solver/lanes/tape.hpp"

namespace bewley {

/// The most steps that are taken between two exchanges with the buffers and the observer.
inline constexpr std::size_t chunk_steps = 64;

/// The most cases that this processor steps at once: 1, 2, 4 or 8.
[[nodiscard]] std::size_t widest_lanes();

/// In every array the lane is the last index.
struct LaneWork {
  const TapeShape* tape = nullptr;
  std::size_t lanes = 1;  ///< A power of two, up to widest_lanes().
  const double* weights = nullptr;
  double* state = nullptr;
  const double* inputs = nullptr;  ///< [input, step]
  double* outputs = nullptr;       ///< [output, step]
  std::size_t signal_stride = 0;   ///< From one input or output to the next.
};

/// A lane's results do not depend, to the last bit, on how many lanes there are.
void play_steps(const LaneWork& work, std::size_t steps);

/// The memories of a Recursion, side by side. Each array is padded with zeros to whole banks.
struct PoleBanks {
  /// The number of separate partial sums. It is fixed, so results do not depend on the processor.
  static constexpr std::size_t bank = 4;

  struct Part {
    LaneArray decays;
    LaneArray gains;
    LaneArray memories;
  };
  Part real;
  std::array<Part, 2> complex;  ///< The real parts, then the imaginary parts.
};

/// Replaces each of at most `chunk_steps` samples by `direct_term` times the sample plus the sum of
/// the memories, and then advances the memories with that sample.
void convolve(PoleBanks& poles, double direct_term, std::span<double> samples);

}  // namespace bewley
