// The inner loops of strides, compiled for each instruction set. Their lanes are steps of one case.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "solver/lanes/kernel.hpp"

namespace bewley {

/// A subsystem's matrix is stored in bands, column by column. The first band gives the next states,
/// padded to whole vectors. It has a column for each step of each input, and then for each state.
/// Each output has a band with one row per step. In that band, an input's columns are one impulse
/// response shifted by a step each, so the response is stored once, after a stride of zeros.
struct SubsystemShape {
  std::uint32_t states = 0;
  std::uint32_t padded_states = 0;
  std::uint32_t inputs = 0;
  std::uint32_t outputs = 0;

  [[nodiscard]] std::size_t state_band(std::size_t stride) const {
    return padded_states * (inputs * stride + states);
  }
  [[nodiscard]] std::size_t output_band(std::size_t stride) const {
    return stride * (2 * inputs + states);
  }
  [[nodiscard]] std::size_t size(std::size_t stride) const {
    return state_band(stride) + outputs * output_band(stride);
  }
};

/// Operations on many steps of a signal at once. Each consumes its part of the other arrays.
struct StrideProgram {
  static constexpr std::uint8_t subsystem = longest_row + 1;
  /// Prefetches a signal that is needed soon, and a part of the next matrices.
  static constexpr std::uint8_t fetch = subsystem + 1;

  std::size_t stride = 0;
  std::vector<std::uint8_t> operations;  ///< A sum's number of terms, `subsystem` or `fetch`.
  /// A sum's target and then its sources; a subsystem's inputs and then its outputs.
  std::vector<std::uint32_t> operands;
  std::vector<SubsystemShape> subsystems;
};

/// The numbers of a program, for one case.
struct StrideValues {
  std::vector<double> weights;
  LaneArray matrices;
};

struct StrideWork {
  const StrideProgram* program = nullptr;
  const StrideValues* values = nullptr;
  std::size_t lanes = 1;             ///< A power of two, up to widest_lanes() and to the stride.
  double* const* signals = nullptr;  ///< By operand.
  /// [subsystem, frame, padded state]. Frame k + 1 holds the states at the start of stride k, which
  /// leaves room for the last stride of the call before.
  double* memories = nullptr;
  std::size_t frames = 0;
  std::size_t strides_before = 0;  ///< The number of strides in the previous call.
};

/// The results do not depend, to the last bit, on how many lanes there are.
void play_strides(const StrideWork& work, std::size_t strides);

/// products = matrix * factors, where `matrix` has `states` columns. In all three arrays, columns
/// lie `spacing` apart, which is a multiple of four. The number of `columns` that are computed is
/// rounded up to a multiple of four.
void multiply_columns(const double* matrix, const double* factors, double* products,
                      std::size_t spacing, std::size_t states, std::size_t columns);

}  // namespace bewley
