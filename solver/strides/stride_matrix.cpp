#include "solver/strides/stride_matrix.hpp"

#include <algorithm>
#include <utility>

namespace bewley {
namespace {

// multiply_columns() works on tiles of four rows and four columns.
std::size_t round_up(std::size_t count) { return (count + 3) / 4 * 4; }

}  // namespace

void write_stride_matrix(const Subsystem& subsystem, const Coefficients& coefficients,
                         const SubsystemShape& shape, std::size_t stride, double* matrix,
                         std::vector<double>& workspace) {
  const std::size_t states = shape.states;
  const std::size_t inputs = shape.inputs;
  const std::size_t outputs = shape.outputs;
  // When n steps are known, `known` has the rows of A^n, and below them those of C A^k for k < n.
  // `driven` has the columns of A^k B.
  const std::size_t spacing = round_up(states + stride * outputs);
  workspace.resize((2 * round_up(states) + round_up(stride * inputs) + 4) * spacing);
  double* known = workspace.data();
  double* next = known + round_up(states) * spacing;
  double* const driven = next + round_up(states) * spacing;
  for (std::size_t state = 0; state < states; ++state) {
    for (std::size_t row = 0; row < states; ++row)
      known[state * spacing + row] = coefficients[subsystem.a[row * states + state]];
    for (std::size_t output = 0; output < outputs; ++output)
      known[state * spacing + states + output] = coefficients[subsystem.c[output * states + state]];
    for (std::size_t input = 0; input < inputs; ++input)
      driven[input * spacing + state] = coefficients[subsystem.b[input * states + state]];
  }
  // Each squaring doubles the number of steps that are known.
  for (std::size_t steps = 1; steps < stride; steps *= 2, std::swap(known, next)) {
    const std::size_t observed = steps * outputs;
    multiply_columns(known, driven, driven + steps * inputs * spacing, spacing,
                     {states, states, steps * inputs});
    multiply_columns(known, known, next, spacing, {states + observed, states, states});
    for (std::size_t first = states; first < states * spacing; first += spacing) {
      for (std::size_t k = first; k < first + observed; ++k)
        next[k + observed] = std::exchange(next[k], known[k]);
    }
  }
  double* const responses = next;
  const std::size_t rows = shape.rows(stride);
  for (std::size_t input = 0; input < inputs; ++input, matrix += stride * rows) {
    multiply_columns(known, driven + input * spacing, responses, spacing, {spacing, states, 1});
    for (std::size_t step = 0; step < stride; ++step) {
      double* column = matrix + step * rows;
      std::copy_n(driven + ((stride - 1 - step) * inputs + input) * spacing, states, column);
      column += shape.padded_states;
      for (std::size_t output = 0; output < outputs; ++output, column += stride) {
        column[step] = coefficients[subsystem.d[output * inputs + input]];
        for (std::size_t k = step + 1; k < stride; ++k)
          column[k] = responses[states + (k - step - 1) * outputs + output];
      }
    }
  }
  for (std::size_t state = 0; state < states; ++state, known += spacing) {
    std::copy_n(known, states, matrix);
    matrix += shape.padded_states;
    for (std::size_t output = 0; output < outputs; ++output) {
      for (std::size_t k = 0; k < stride; ++k) *matrix++ = known[states + k * outputs + output];
    }
  }
}

}  // namespace bewley
