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
  std::size_t step = 0;
  do {
    auto sum = hn::Zero(tag);
    HWY_UNROLL(8)
    for (std::size_t k = 0; k != Terms; ++k) {
      const auto value = hn::LoadU(tag, sources[k] + step);
      sum = k == 0 ? hn::Mul(weights[k], value) : hn::MulAdd(weights[k], value, sum);
    }
    hn::StoreU(sum, tag, target + step);
  } while ((step += hn::Lanes(tag)) < steps);
  at.operands += Terms + 1;
  at.weights += Terms;
}

// One or two vectors of rows of a subsystem's matrix, and where their products go. The two may
// belong to different outputs.
struct Band {
  const double* matrix;
  std::size_t apart;  // From the first vector's weights to those of the second.
  std::array<double*, 2> targets;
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

// `Vectors` vectors of rows for `Strides` strides, with the sums in registers. More strides need
// fewer loads per product.
template <std::size_t Vectors, std::size_t Strides, class Tag>
struct Tile {
  Tag tag;
  std::array<hn::Vec<Tag>, Vectors * Strides> sums;

  HWY_INLINE void add(const double* column, std::size_t apart, std::ptrdiff_t rows,
                      const double* values, std::size_t spacing, std::size_t count) {
    for (const double* const end = values + count; values != end; ++values, column += rows) {
      std::array<hn::Vec<Tag>, Vectors> weights;
      HWY_UNROLL(8)
      for (std::size_t v = 0; v < Vectors; ++v) weights[v] = hn::LoadU(tag, column + v * apart);
      HWY_UNROLL(8)
      for (std::size_t k = 0; k < Vectors * Strides; ++k)
        sums[k] =
            hn::MulAdd(weights[k % Vectors], hn::Set(tag, values[k / Vectors * spacing]), sums[k]);
    }
  }

  HWY_INLINE void store(const std::array<double*, 2>& targets, std::size_t first,
                        std::size_t spacing) const {
    HWY_UNROLL(8)
    for (std::size_t k = 0; k < Vectors * Strides; ++k)
      hn::StoreU(sums[k], tag, targets[k % Vectors] + (first + k / Vectors) * spacing);
  }
};

// Computes an output's rows, or the inputs' part of the next states. Neither has to wait for the
// result of the previous stride.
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
      tile.add(column + stride - 1, band.apart, -1, values, stride, stride - 1);
      column += 2 * stride;
    } else {
      tile.add(column, band.apart, subsystem.shape.padded_states, values, stride, stride);
      column += stride * padded;
    }
  }
  if (band.is_output)
    tile.add(column, band.apart, static_cast<std::ptrdiff_t>(stride),
             subsystem.states + first * padded, padded, subsystem.shape.states);
  tile.store(band.targets, first, band.spacing);
}

template <std::size_t Vectors, class Tag>
HWY_NOINLINE void multiply_band(Tag tag, const SubsystemWork& subsystem, const Band& band) {
  std::size_t first = 0;
  for (; first + 4 <= subsystem.strides; first += 4)
    multiply_tile<Vectors, 4>(tag, subsystem, band, first);
  if (subsystem.strides - first == 3) multiply_tile<Vectors, 3>(tag, subsystem, band, first);
  if (subsystem.strides - first == 2) multiply_tile<Vectors, 2>(tag, subsystem, band, first);
  if (subsystem.strides - first == 1) multiply_tile<Vectors, 1>(tag, subsystem, band, first);
}

template <class Tag>
HWY_INLINE void multiply_rows(Tag tag, const SubsystemWork& subsystem, const double* matrix,
                              double* targets, std::size_t rows, bool is_output) {
  const std::size_t lanes = hn::Lanes(tag);
  for (std::size_t row = 0; row < rows; row += 2 * lanes) {
    const Band band{matrix + row, lanes, {targets + row, targets + row + lanes}, rows, is_output};
    if (row + lanes < rows) {
      multiply_band<2>(tag, subsystem, band);
    } else {
      multiply_band<1>(tag, subsystem, band);
    }
  }
}

// Adds A^K times each stride's initial states to its final states, in `Vectors` vectors of rows.
template <std::size_t Vectors, class Tag>
HWY_INLINE void carry_panel(Tag tag, const SubsystemWork& subsystem, const double* power,
                            std::size_t row, std::size_t first, std::size_t end) {
  const std::size_t padded = subsystem.shape.padded_states;
  const std::size_t count = subsystem.shape.states;
  for (double* states = subsystem.states + first * padded; first != end;
       ++first, states += padded) {
    std::array<std::array<hn::Vec<Tag>, Vectors>, 3> sums;
    HWY_UNROLL(4)
    for (std::size_t v = 0; v < Vectors; ++v) {
      sums[0][v] = hn::LoadU(tag, states + padded + row + v * hn::Lanes(tag));
      sums[1][v] = sums[2][v] = hn::Zero(tag);
    }
    const auto add = [&](std::array<hn::Vec<Tag>, Vectors>& sum, std::size_t column) HWY_ATTR {
      HWY_UNROLL(4)
      for (std::size_t v = 0; v < Vectors; ++v) {
        sum[v] = hn::MulAdd(hn::LoadU(tag, power + column * padded + row + v * hn::Lanes(tag)),
                            hn::Set(tag, states[column]), sum[v]);
      }
    };
    // Each stride waits for the one before, so many states are summed in three chains at once.
    constexpr std::size_t few_states = 6;
    std::size_t column = 0;
    for (; count > few_states && column + 3 <= count; column += 3) {
      add(sums[0], column);
      add(sums[1], column + 1);
      add(sums[2], column + 2);
    }
    for (; column < count; ++column) add(sums[0], column);
    HWY_UNROLL(4)
    for (std::size_t v = 0; v < Vectors; ++v) {
      if (count > few_states) sums[0][v] = hn::Add(sums[0][v], hn::Add(sums[1][v], sums[2][v]));
      hn::StoreU(sums[0][v], tag, states + padded + row + v * hn::Lanes(tag));
    }
  }
}

template <class Tag>
HWY_NOINLINE void carry_states(Tag tag, const SubsystemWork& subsystem, const double* power) {
  const std::size_t lanes = hn::Lanes(tag);
  const std::size_t vectors = subsystem.shape.padded_states / lanes;
  const std::size_t at_once = vectors <= 4 ? subsystem.strides : 1;
  for (std::size_t first = 0; first < subsystem.strides; first += at_once) {
    const std::size_t end = first + at_once;
    for (std::size_t v = 0; v < vectors; v += 4) {
      // clang-format off
      switch (vectors - v) {
        case 1: carry_panel<1>(tag, subsystem, power, v * lanes, first, end); break;
        case 2: carry_panel<2>(tag, subsystem, power, v * lanes, first, end); break;
        case 3: carry_panel<3>(tag, subsystem, power, v * lanes, first, end); break;
        default: carry_panel<4>(tag, subsystem, power, v * lanes, first, end); break;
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
  multiply_rows(tag, subsystem, at.matrix, subsystem.states + padded, padded, false);
  carry_states(tag, subsystem, at.matrix + shape.inputs * stride * padded);
  at.operands += shape.inputs;
  at.matrix += shape.state_band(stride);
  const std::size_t band = shape.output_band(stride);
  std::size_t left = shape.outputs;
  // Where one vector holds a whole stride, two outputs share the loads of the states.
  for (; left >= 2 && stride == hn::Lanes(tag);
       left -= 2, at.matrix += 2 * band, at.operands += 2) {
    multiply_band<2>(tag, subsystem,
                     {at.matrix,
                      band,
                      {work.signals[at.operands[0]], work.signals[at.operands[1]]},
                      stride,
                      true});
  }
  for (; left > 0; --left, at.matrix += band)
    multiply_rows(tag, subsystem, at.matrix, work.signals[*at.operands++], stride, true);
  at.memory += work.frames * padded;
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
  const auto multiply = [&](auto tag, std::size_t column, std::size_t row) HWY_ATTR {
    Tile<1, 4, decltype(tag)> tile;
    for (auto& sum : tile.sums) sum = hn::Zero(tag);
    tile.add(matrix + row, 0, static_cast<std::ptrdiff_t>(spacing), factors + column * spacing,
             spacing, states);
    tile.store({products + row}, column, spacing);
    return hn::Lanes(tag);
  };
  for (std::size_t column = 0; column < columns; column += 4) {
    std::size_t row = 0;
    while (row + 8 <= spacing) row += multiply(hn::CappedTag<double, 8>(), column, row);
    while (row < spacing) row += multiply(hn::CappedTag<double, 4>(), column, row);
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
