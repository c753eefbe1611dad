// The inner loops of strides, compiled for each instruction set. Their lanes are steps of one case.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "solver/lanes/kernel.hpp"

namespace bewley {

/// A subsystem's matrix is stored column by column. It has a column for each step of each input,
/// and then for each state. Its rows give the next states, padded to whole vectors, and then each
/// step of each output.
struct SubsystemShape {
  std::uint32_t states = 0;
  std::uint32_t padded_states = 0;
  std::uint32_t inputs = 0;
  std::uint32_t outputs = 0;

  [[nodiscard]] std::size_t rows(std::size_t stride) const {
    return padded_states + outputs * stride;
  }
  [[nodiscard]] std::size_t size(std::size_t stride) const {
    return rows(stride) * (inputs * stride + states);
  }
};

/// Operations on many steps of a signal at once. Each consumes its part of the other arrays.
struct StrideProgram {
  static constexpr std::uint8_t subsystem = longest_row + 1;
  /// Two sums of the same two signals, such as the waves that the two ends of a line launch.
  static constexpr std::uint8_t two_port = subsystem + 1;
  /// Prefetches a signal that is needed soon, and a part of the next matrices.
  static constexpr std::uint8_t fetch = two_port + 1;

  std::size_t stride = 0;                ///< Four or eight steps.
  std::vector<std::uint8_t> operations;  ///< A sum's number of terms, or one of the above.
  /// A sum's targets and then its sources; a subsystem's inputs and then its outputs.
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
  double* const* signals = nullptr;  ///< By operand.
  /// [block, frame, state]. Each subsystem has whole blocks, of as many states as a stride has
  /// steps. Frame k + 1 holds the states at the start of stride k, which leaves room for the last
  /// stride of the call before.
  double* memories = nullptr;
  std::size_t frames = 0;
  std::size_t strides_before = 0;  ///< The number of strides in the previous call.
};

/// The results do not depend, to the last bit, on how many lanes the processor has.
void play_strides(const StrideWork& work, std::size_t strides);

struct ProductSize {
  std::size_t rows = 0;
  std::size_t terms = 0;  ///< The columns of the matrix, and the rows of the factors.
  std::size_t columns = 0;
};

/// products = matrix * factors. In all three arrays, columns lie `spacing` apart. The numbers of
/// rows and columns that are computed are rounded up to multiples of four.
void multiply_columns(const double* matrix, const double* factors, double* products,
                      std::size_t spacing, const ProductSize& size);

}  // namespace bewley
