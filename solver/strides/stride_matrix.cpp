#include "solver/strides/stride_matrix.hpp"

#include <algorithm>
#include <numeric>

namespace bewley {
namespace {

// Columns of one value per state, padded as multiply_columns() needs them.
class Columns {
 public:
  /// Takes room for `count` columns from the front of `room`.
  Columns(std::size_t states, std::size_t count, double*& room)
      : states_(states), spacing_(spacing_of(states)), values_(room) {
    room += (count + 3) * spacing_;
  }

  [[nodiscard]] static std::size_t spacing_of(std::size_t states) { return (states + 3) / 4 * 4; }

  void set_first(std::span<const Coefficient> columns, const Coefficients& coefficients) {
    for (std::size_t column = 0; column * states_ < columns.size(); ++column) {
      for (std::size_t row = 0; row < states_; ++row)
        values_[column * spacing_ + row] = coefficients[columns[column * states_ + row]];
    }
  }

  [[nodiscard]] const double* operator[](std::size_t column) const {
    return &values_[column * spacing_];
  }

  /// Stores `matrix` times the first `count` columns of `factors`, from column `first` on.
  void set_products(std::size_t first, const Columns& matrix, const Columns& factors,
                    std::size_t count) {
    multiply_columns(matrix[0], factors[0], &values_[first * spacing_], spacing_, states_, count);
  }

  void set_transposed(const Columns& square) {
    for (std::size_t column = 0; column < states_; ++column) {
      for (std::size_t row = 0; row < states_; ++row)
        values_[column * spacing_ + row] = square[row][column];
    }
  }

 private:
  std::size_t states_;
  std::size_t spacing_;
  double* values_;
};

}  // namespace

void write_stride_matrix(const Subsystem& subsystem, const Coefficients& coefficients,
                         const SubsystemShape& shape, std::size_t stride, double* matrix,
                         std::vector<double>& workspace) {
  const std::size_t states = shape.states;
  const std::size_t inputs = shape.inputs;
  const std::size_t outputs = shape.outputs;

  workspace.resize((2 * states + stride * (inputs + outputs) + 12) * Columns::spacing_of(states));
  double* room = workspace.data();
  Columns transposed(states, states, room);
  Columns power(states, states, room);
  Columns driven(states, stride * inputs, room);     // A^k B, side by side.
  Columns observed(states, stride * outputs, room);  // The rows of C A^k.
  transposed.set_first(subsystem.a, coefficients);
  driven.set_first(subsystem.b, coefficients);
  observed.set_first(subsystem.c, coefficients);

  // Each squaring doubles the number of steps that are known.
  power.set_transposed(transposed);
  for (std::size_t known = 1; known < stride; known *= 2) {
    driven.set_products(known * inputs, power, driven, known * inputs);
    observed.set_products(known * outputs, transposed, observed, known * outputs);
    std::swap(power, transposed);
    power.set_products(0, transposed, transposed, states);
    transposed.set_transposed(power);
  }

  const std::size_t rows = shape.rows(stride);
  for (std::size_t input = 0; input < inputs; ++input, matrix += stride * rows) {
    for (std::size_t step = 0; step < stride; ++step)
      std::copy_n(driven[(stride - 1 - step) * inputs + input], states, matrix + step * rows);
    for (std::size_t output = 0; output < outputs; ++output) {
      double* const block = matrix + shape.padded_states + output * stride;
      for (std::size_t lag = 0; lag < stride; ++lag) {
        const double response =
            lag == 0 ? coefficients[subsystem.d[output * inputs + input]]
                     : std::inner_product(driven[input], driven[input] + states,
                                          observed[(lag - 1) * outputs + output], 0.0);
        for (std::size_t step = 0; step + lag < stride; ++step)
          block[step * rows + step + lag] = response;
      }
    }
  }
  for (std::size_t state = 0; state < states; ++state) {
    std::copy_n(power[state], states, matrix);
    matrix += shape.padded_states;
    for (std::size_t output = 0; output < outputs; ++output) {
      for (std::size_t k = 0; k < stride; ++k) *matrix++ = observed[k * outputs + output][state];
    }
  }
}

}  // namespace bewley
