#include "solver/strides/stride_kernel.hpp"

#include <hwy/cache_control.h>

#include <array>

// Highway compiles the rest of this file once for each instruction set, and picks one at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solver/strides/stride_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bewley::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

struct Reader {
  const std::uint32_t* operands;
  const double* weights;
  const SubsystemShape* subsystem;
  const double* matrix;
  double* memory;
  const double* fetched;  // How far the matrices have been prefetched.
};

template <std::size_t MostLanes>
using Tag = hn::CappedTag<double, MostLanes>;

// `Targets` sums of the same `Terms` signals.
template <std::size_t Stride, std::size_t Terms, std::size_t Targets = 1>
HWY_INLINE void add_signals(double* const* signals, Reader& at, std::size_t steps) {
  const Tag<Stride> tag;
  std::array<double*, Targets + Terms> operands;
  HWY_UNROLL(16)
  for (double*& operand : operands) operand = signals[*at.operands++];
  std::array<hn::Vec<Tag<Stride>>, Targets * Terms> weights;
  HWY_UNROLL(8)
  for (auto& weight : weights) weight = hn::Set(tag, *at.weights++);
  std::size_t step = 0;
  do {
    HWY_UNROLL(8)
    for (std::size_t lane = 0; lane < Stride; lane += hn::MaxLanes(tag)) {
      std::array<hn::Vec<Tag<Stride>>, Targets> sums;
      sums[0] = hn::Zero(tag);
      HWY_UNROLL(8)
      for (std::size_t k = 0; k != Terms; ++k) {
        const auto value = hn::LoadU(tag, operands[Targets + k] + step + lane);
        HWY_UNROLL(2)
        for (std::size_t n = 0; n < Targets; ++n) {
          const auto weight = weights[n * Terms + k];
          sums[n] = k == 0 ? hn::Mul(weight, value) : hn::MulAdd(weight, value, sums[n]);
        }
      }
      HWY_UNROLL(2)
      for (std::size_t n = 0; n < Targets; ++n) hn::StoreU(sums[n], tag, operands[n] + step + lane);
    }
  } while ((step += Stride) < steps);
}

// Some vectors of rows of a subsystem's matrix, and the steps for which they are multiplied.
struct Panel {
  std::size_t row;
  std::size_t first;
  std::size_t end;
};

// The inputs' columns come first, because they need not wait for the stride before.
template <std::size_t Vectors, std::size_t Stride>
HWY_NOINLINE void multiply_panel(const StrideWork& work, const Reader& at, const Panel& panel) {
  const Tag<Stride> tag;
  const SubsystemShape shape = *at.subsystem;
  const std::size_t rows = shape.rows(Stride);
  const std::size_t block = work.frames * Stride;
  double* const states = at.memory + Stride;
  std::array<double*, Vectors> targets;
  HWY_UNROLL(8)
  for (std::size_t v = 0; v < Vectors; ++v) {
    const std::size_t row = panel.row + v * hn::Lanes(tag);
    const std::size_t output_row = row - shape.padded_states;
    targets[v] =
        row < shape.padded_states
            ? states + row / Stride * block + Stride + row % Stride
            : work.signals[at.operands[shape.inputs + output_row / Stride]] + output_row % Stride;
  }
  for (std::size_t step = panel.first; step < panel.end; step += Stride) {
    std::array<hn::Vec<Tag<Stride>>, Vectors> sums;
    HWY_UNROLL(8)
    for (auto& sum : sums) sum = hn::Zero(tag);
    const double* column = at.matrix + panel.row;
    const auto add_columns = [&](const double* values, std::size_t count) HWY_ATTR {
      HWY_UNROLL(8)
      for (std::size_t k = 0; k < Stride; ++k, column += rows) {
        if (k == count) break;
        const auto value = hn::Set(tag, values[k]);
        HWY_UNROLL(8)
        for (std::size_t v = 0; v < Vectors; ++v)
          sums[v] = hn::MulAdd(hn::LoadU(tag, column + v * hn::Lanes(tag)), value, sums[v]);
      }
    };
    for (std::size_t input = 0; input < shape.inputs; ++input)
      add_columns(work.signals[at.operands[input]] + step, Stride);
    const double* values = states + step;
    for (std::size_t state = 0; state < shape.states; state += Stride, values += block)
      add_columns(values, shape.states - state);
    HWY_UNROLL(8)
    for (std::size_t v = 0; v < Vectors; ++v) hn::StoreU(sums[v], tag, targets[v] + step);
  }
}

template <std::size_t Stride>
HWY_INLINE void play_subsystem(const StrideWork& work, Reader& at, std::size_t steps) {
  static constexpr std::array multiply{multiply_panel<1, Stride>, multiply_panel<2, Stride>,
                                       multiply_panel<3, Stride>, multiply_panel<4, Stride>,
                                       multiply_panel<5, Stride>, multiply_panel<6, Stride>,
                                       multiply_panel<7, Stride>, multiply_panel<8, Stride>};
  const Tag<Stride> tag;
  const std::size_t lanes = hn::Lanes(tag);
  const SubsystemShape shape = *at.subsystem;
  double* memory = at.memory;
  for (std::size_t state = 0; state < shape.states; state += Stride) {
    for (std::size_t k = 0; k < 2 * Stride; k += lanes)
      hn::StoreU(hn::LoadU(tag, memory + work.strides_before * Stride + k), tag, memory + k);
    memory += work.frames * Stride;
  }
  // If the first panel holds all the states, each panel takes all strides at once. Otherwise the
  // panels must take turns at each stride.
  const std::size_t vectors = shape.rows(Stride) / lanes;
  const std::size_t at_once = shape.padded_states <= multiply.size() * lanes ? steps : Stride;
  for (std::size_t first = 0; first < steps; first += at_once) {
    for (std::size_t v = 0; v < vectors; v += multiply.size())
      multiply[HWY_MIN(vectors - v, multiply.size()) - 1](work, at,
                                                          {v * lanes, first, first + at_once});
  }
  at.operands += shape.inputs + shape.outputs;
  at.matrix += shape.size(Stride);
  at.memory = memory;
  ++at.subsystem;
}

HWY_INLINE void fetch(const StrideWork& work, Reader& at, std::size_t steps) {
  constexpr std::size_t cache_line = 8;
  const double* const signal = work.signals[*at.operands++];
  for (std::size_t k = 0; k <= steps; k += cache_line) hwy::Prefetch(signal + k);
  // Only a few cache lines are requested at a time, or the requests would wait for each other.
  constexpr std::ptrdiff_t lead = 1024;
  constexpr int most_lines = 4;
  const LaneArray& matrices = work.values->matrices;
  const double* const end =
      at.matrix + HWY_MIN(lead, matrices.data() + matrices.size() - at.matrix);
  at.fetched = HWY_MAX(at.fetched, at.matrix);
  for (int line = 0; line < most_lines && end - at.fetched >= std::ptrdiff_t{cache_line}; ++line) {
    hwy::Prefetch(at.fetched);
    at.fetched += cache_line;
  }
}

template <std::size_t Stride>
void play_program(const StrideWork work, std::size_t strides) {
  static_assert(longest_row == 8);
  const StrideProgram& program = *work.program;
  const std::size_t steps = strides * Stride;
  Reader at{program.operands.data(),
            work.values->weights.data(),
            program.subsystems.data(),
            work.values->matrices.data(),
            work.memories,
            work.values->matrices.data()};
  for (const std::uint8_t operation : program.operations) {
    // clang-format off
    switch (operation) {
      case 0: add_signals<Stride, 0>(work.signals, at, steps); break;
      case 1: add_signals<Stride, 1>(work.signals, at, steps); break;
      case 2: add_signals<Stride, 2>(work.signals, at, steps); break;
      case 3: add_signals<Stride, 3>(work.signals, at, steps); break;
      case 4: add_signals<Stride, 4>(work.signals, at, steps); break;
      case 5: add_signals<Stride, 5>(work.signals, at, steps); break;
      case 6: add_signals<Stride, 6>(work.signals, at, steps); break;
      case 7: add_signals<Stride, 7>(work.signals, at, steps); break;
      case 8: add_signals<Stride, 8>(work.signals, at, steps); break;
      case StrideProgram::two_port: add_signals<Stride, 2, 2>(work.signals, at, steps); break;
      case StrideProgram::fetch: fetch(work, at, steps); break;
      default: play_subsystem<Stride>(work, at, steps);
    }
    // clang-format on
  }
}

void play_in_lanes(const StrideWork& work, std::size_t strides) {
  if (work.program->stride == 4) return play_program<4>(work, strides);
  play_program<8>(work, strides);
}

// Four columns of `Rows` rows, with the sums in registers.
template <std::size_t Rows>
HWY_INLINE void multiply_tile(const double* matrix, const double* factors, double* products,
                              std::size_t spacing, std::size_t terms) {
  const Tag<Rows> tag;
  constexpr std::size_t vectors = Rows / hn::MaxLanes(Tag<Rows>());
  std::array<hn::Vec<Tag<Rows>>, 4 * vectors> sums;
  HWY_UNROLL(8)
  for (auto& sum : sums) sum = hn::Zero(tag);
  for (std::size_t term = 0; term < terms; ++term, matrix += spacing) {
    HWY_UNROLL(8)
    for (std::size_t k = 0; k < sums.size(); ++k) {
      sums[k] = hn::MulAdd(hn::LoadU(tag, matrix + k % vectors * hn::Lanes(tag)),
                           hn::Set(tag, factors[k / vectors * spacing + term]), sums[k]);
    }
  }
  HWY_UNROLL(8)
  for (std::size_t k = 0; k < sums.size(); ++k)
    hn::StoreU(sums[k], tag, products + k / vectors * spacing + k % vectors * hn::Lanes(tag));
}

void multiply_in_lanes(const double* matrix, const double* factors, double* products,
                       std::size_t spacing, const ProductSize& size) {
  for (std::size_t first = 0; first < size.columns * spacing; first += 4 * spacing) {
    std::size_t row = 0;
    for (; row + 4 < size.rows; row += 8)
      multiply_tile<8>(matrix + row, factors + first, products + first + row, spacing, size.terms);
    if (row < size.rows)
      multiply_tile<4>(matrix + row, factors + first, products + first + row, spacing, size.terms);
  }
}

}  // namespace bewley::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bewley {

HWY_EXPORT(play_in_lanes);
HWY_EXPORT(multiply_in_lanes);

void play_strides(const StrideWork& work, std::size_t strides) {
  HWY_DYNAMIC_DISPATCH(play_in_lanes)(work, strides);
}

void multiply_columns(const double* matrix, const double* factors, double* products,
                      std::size_t spacing, const ProductSize& size) {
  HWY_DYNAMIC_DISPATCH(multiply_in_lanes)(matrix, factors, products, spacing, size);
}

}  // namespace bewley
#endif
