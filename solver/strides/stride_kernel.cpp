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
  const double* fetched;  // Of the matrices.
};

template <std::size_t Terms, class Tag>
HWY_INLINE void add_signals(Tag tag, double* const* signals, Reader& at, std::size_t steps) {
  std::array<hn::Vec<Tag>, Terms> weights;
  std::array<const double*, Terms> sources;
  HWY_UNROLL(8)
  for (std::size_t k = 0; k != Terms; ++k) {
    weights[k] = hn::Set(tag, at.weights[k]);
    sources[k] = signals[at.operands[k + 1]];
  }
  double* const target = signals[at.operands[0]];
  HWY_UNROLL(2)
  for (std::size_t step = 0; step < steps; step += hn::Lanes(tag)) {
    auto sum = hn::Zero(tag);
    HWY_UNROLL(8)
    for (std::size_t k = 0; k != Terms; ++k) {
      const auto value = hn::LoadU(tag, sources[k] + step);
      sum = k == 0 ? hn::Mul(weights[k], value) : hn::MulAdd(weights[k], value, sum);
    }
    hn::StoreU(sum, tag, target + step);
  }
  at.operands += Terms + 1;
  at.weights += Terms;
}

// Some rows of a subsystem's matrix, and where their products go.
struct Band {
  const double* matrix;
  double* targets;
  std::size_t spacing;  // Of the targets, from one stride to the next.
  bool is_output;
};

struct SubsystemWork {
  SubsystemShape shape;
  std::size_t stride;
  std::size_t strides;
  double* const* signals;
  const std::uint32_t* inputs;
  double* states;  // At the start of the first stride.
};

// `Vectors` vectors of rows for `Strides` strides, with the sums in registers. The more strides,
// the fewer loads to a product.
template <std::size_t Vectors, std::size_t Strides, class Tag>
struct Tile {
  Tag tag;
  std::array<hn::Vec<Tag>, Vectors * Strides> sums;

  HWY_INLINE void add(const double* column, std::ptrdiff_t rows, const double* values,
                      std::size_t spacing, std::size_t count) {
    for (const double* const end = values + count; values != end; ++values, column += rows) {
      std::array<hn::Vec<Tag>, Vectors> weights;
      HWY_UNROLL(8)
      for (std::size_t v = 0; v < Vectors; ++v)
        weights[v] = hn::LoadU(tag, column + v * hn::Lanes(tag));
      HWY_UNROLL(8)
      for (std::size_t k = 0; k < Vectors * Strides; ++k)
        sums[k] =
            hn::MulAdd(weights[k % Vectors], hn::Set(tag, values[k / Vectors * spacing]), sums[k]);
    }
  }

  HWY_INLINE void store(double* targets, std::size_t spacing) const {
    HWY_UNROLL(8)
    for (std::size_t k = 0; k < Vectors * Strides; ++k)
      hn::StoreU(sums[k], tag, targets + k / Vectors * spacing + k % Vectors * hn::Lanes(tag));
  }
};

// An output's rows, or the part of the states' rows that the inputs give. Neither waits for the
// stride before.
template <std::size_t Vectors, std::size_t Strides, class Tag>
HWY_INLINE void multiply_tile(Tag tag, const SubsystemWork& subsystem, const Band& band,
                              std::size_t first) {
  Tile<Vectors, Strides, Tag> tile;
  HWY_UNROLL(8)
  for (auto& sum : tile.sums) sum = hn::Zero(tag);
  const std::size_t stride = subsystem.stride;
  const std::size_t padded = subsystem.shape.padded_states;
  const double* column = band.matrix;
  for (std::size_t input = 0; input < subsystem.shape.inputs; ++input) {
    const double* const values = subsystem.signals[subsystem.inputs[input]] + first * stride;
    if (band.is_output) {  // A stride's last input reaches none of its outputs.
      tile.add(column + stride - 1, -1, values, stride, stride - 1);
      column += 2 * stride;
    } else {
      tile.add(column, subsystem.shape.padded_states, values, stride, stride);
      column += stride * padded;
    }
  }
  if (band.is_output)
    tile.add(column, static_cast<std::ptrdiff_t>(stride), subsystem.states + first * padded, padded,
             subsystem.shape.states);
  tile.store(band.targets + first * band.spacing, band.spacing);
}

template <std::size_t Vectors, class Tag>
HWY_NOINLINE void multiply_band(Tag tag, const SubsystemWork& subsystem, const Band band) {
  std::size_t first = 0;
  for (; first + 4 <= subsystem.strides; first += 4)
    multiply_tile<Vectors, 4>(tag, subsystem, band, first);
  if (subsystem.strides - first == 3) multiply_tile<Vectors, 3>(tag, subsystem, band, first);
  if (subsystem.strides - first == 2) multiply_tile<Vectors, 2>(tag, subsystem, band, first);
  if (subsystem.strides - first == 1) multiply_tile<Vectors, 1>(tag, subsystem, band, first);
}

template <class Tag>
HWY_INLINE void multiply_rows(Tag tag, const SubsystemWork& subsystem, Band band,
                              std::size_t rows) {
  const std::size_t pair = 2 * hn::Lanes(tag);
  for (; rows >= pair; rows -= pair, band.matrix += pair, band.targets += pair)
    multiply_band<2>(tag, subsystem, band);
  if (rows > 0) multiply_band<1>(tag, subsystem, band);
}

// Adds to each of these strides' last states what its first ones leave, in `Vectors` vectors of
// rows.
template <std::size_t Vectors, class Tag>
HWY_INLINE void carry_panel(Tag tag, const SubsystemWork& subsystem, const double* power,
                            std::size_t row, std::size_t first, std::size_t end) {
  const std::size_t padded = subsystem.shape.padded_states;
  for (double* states = subsystem.states + first * padded; first != end;
       ++first, states += padded) {
    Tile<Vectors, 1, Tag> tile;
    HWY_UNROLL(8)
    for (std::size_t v = 0; v < Vectors; ++v)
      tile.sums[v] = hn::LoadU(tag, states + padded + row + v * hn::Lanes(tag));
    tile.add(power + row, subsystem.shape.padded_states, states, 0, subsystem.shape.states);
    tile.store(states + padded + row, 0);
  }
}

template <class Tag>
HWY_NOINLINE void carry_states(Tag tag, const SubsystemWork& subsystem, const double* power) {
  const std::size_t lanes = hn::Lanes(tag);
  const std::size_t vectors = subsystem.shape.padded_states / lanes;
  const std::size_t at_once = vectors <= 8 ? subsystem.strides : 1;
  for (std::size_t first = 0; first < subsystem.strides; first += at_once) {
    const std::size_t end = first + at_once;
    for (std::size_t v = 0; v < vectors; v += 8) {
      // clang-format off
      switch (vectors - v) {
        case 1: carry_panel<1>(tag, subsystem, power, v * lanes, first, end); break;
        case 2: carry_panel<2>(tag, subsystem, power, v * lanes, first, end); break;
        case 3: carry_panel<3>(tag, subsystem, power, v * lanes, first, end); break;
        case 4: carry_panel<4>(tag, subsystem, power, v * lanes, first, end); break;
        case 5: carry_panel<5>(tag, subsystem, power, v * lanes, first, end); break;
        case 6: carry_panel<6>(tag, subsystem, power, v * lanes, first, end); break;
        case 7: carry_panel<7>(tag, subsystem, power, v * lanes, first, end); break;
        default: carry_panel<8>(tag, subsystem, power, v * lanes, first, end); break;
      }
      // clang-format on
    }
  }
}

template <class Tag>
HWY_INLINE void play_subsystem(Tag tag, const StrideWork& work, Reader& at, std::size_t strides) {
  const SubsystemShape shape = *at.subsystem++;
  const std::size_t stride = work.program->stride;
  const std::size_t padded = shape.padded_states;
  for (std::size_t k = 0; k < 2 * padded; k += hn::Lanes(tag))
    hn::StoreU(hn::LoadU(tag, at.memory + work.strides_before * padded + k), tag, at.memory + k);
  const SubsystemWork subsystem{shape,        stride,      strides,
                                work.signals, at.operands, at.memory + padded};
  multiply_rows(tag, subsystem, {at.matrix, subsystem.states + padded, padded, false}, padded);
  carry_states(tag, subsystem, at.matrix + shape.inputs * stride * padded);
  at.operands += shape.inputs;
  at.matrix += shape.state_band(stride);
  for (std::size_t output = 0; output < shape.outputs; ++output) {
    multiply_rows(tag, subsystem, {at.matrix, work.signals[*at.operands++], stride, true}, stride);
    at.matrix += shape.output_band(stride);
  }
  at.memory += work.frames * padded;
}

HWY_INLINE void fetch(const StrideWork& work, Reader& at, std::size_t steps) {
  constexpr std::size_t cache_line = 8;
  const double* const signal = work.signals[*at.operands++];
  for (std::size_t k = 0; k <= steps; k += cache_line) hwy::Prefetch(signal + k);
  // A little at a time, or the requests would wait for each other.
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

template <std::size_t MostLanes>
void play_program(const StrideWork work, std::size_t strides) {
  static_assert(longest_row == 8);
  const hn::CappedTag<double, MostLanes> tag;
  const StrideProgram& program = *work.program;
  const std::size_t stride = program.stride;
  const std::size_t steps = strides * stride;
  Reader at{program.operands.data(),
            work.values->weights.data(),
            program.subsystems.data(),
            work.values->matrices.data(),
            work.memories,
            work.values->matrices.data()};
  for (const std::uint8_t operation : program.operations) {
    // clang-format off
    switch (operation) {
      case 0: add_signals<0>(tag, work.signals, at, steps); break;
      case 1: add_signals<1>(tag, work.signals, at, steps); break;
      case 2: add_signals<2>(tag, work.signals, at, steps); break;
      case 3: add_signals<3>(tag, work.signals, at, steps); break;
      case 4: add_signals<4>(tag, work.signals, at, steps); break;
      case 5: add_signals<5>(tag, work.signals, at, steps); break;
      case 6: add_signals<6>(tag, work.signals, at, steps); break;
      case 7: add_signals<7>(tag, work.signals, at, steps); break;
      case 8: add_signals<8>(tag, work.signals, at, steps); break;
      case StrideProgram::fetch: fetch(work, at, steps); break;
      default: play_subsystem(tag, work, at, strides);
    }
    // clang-format on
  }
}

void play_in_any_lanes(const StrideWork& work, std::size_t strides) {
  if (work.lanes == 1) return play_program<1>(work, strides);
  if (work.lanes == 2) return play_program<2>(work, strides);
  if (work.lanes == 4) return play_program<4>(work, strides);
  play_program<8>(work, strides);
}

void multiply_in_lanes(const double* matrix, const double* factors, double* products,
                       std::size_t spacing, std::size_t states, std::size_t columns) {
  using Tag = hn::CappedTag<double, 4>;
  for (std::size_t column = 0; column < columns; column += 4) {
    for (std::size_t row = 0; row < spacing; row += hn::Lanes(Tag())) {
      Tile<1, 4, Tag> tile;
      for (auto& sum : tile.sums) sum = hn::Zero(Tag());
      tile.add(matrix + row, static_cast<std::ptrdiff_t>(spacing), factors + column * spacing,
               spacing, states);
      tile.store(products + column * spacing + row, spacing);
    }
  }
}

}  // namespace bewley::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bewley {

HWY_EXPORT(play_in_any_lanes);
HWY_EXPORT(multiply_in_lanes);

void play_strides(const StrideWork& work, std::size_t strides) {
  HWY_DYNAMIC_DISPATCH(play_in_any_lanes)(work, strides);
}

void multiply_columns(const double* matrix, const double* factors, double* products,
                      std::size_t spacing, std::size_t states, std::size_t columns) {
  HWY_DYNAMIC_DISPATCH(multiply_in_lanes)(matrix, factors, products, spacing, states, columns);
}

}  // namespace bewley
#endif
