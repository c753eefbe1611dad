#include "solver/lanes/kernel.hpp"

#include <algorithm>
#include <array>

// Highway compiles the rest of this file once for each instruction set, and picks one at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solver/lanes/kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bewley::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

struct Cursor {
  const std::uint32_t* slots;
  const double* weights;
};

template <std::size_t Terms, class Tag>
HWY_INLINE void play_rows(Tag tag, std::uint32_t rows, Cursor& at, double* HWY_RESTRICT state) {
  const std::size_t lanes = hn::Lanes(tag);
  do {
    auto sum = hn::Zero(tag);
    HWY_UNROLL(8)
    for (std::size_t k = 0; k != Terms; ++k) {
      const auto weight = hn::LoadU(tag, at.weights + k * lanes);
      const auto value = hn::LoadU(tag, state + at.slots[k + 1] * lanes);
      sum = k == 0 ? hn::Mul(weight, value) : hn::MulAdd(weight, value, sum);
    }
    hn::StoreU(sum, tag, state + at.slots[0] * lanes);
    at.slots += Terms + 1;
    at.weights += Terms * lanes;
  } while (--rows != 0);
}

template <class Tag>
HWY_INLINE void play_tape(Tag tag, const LaneWork& work) {
  static_assert(longest_row == 8);
  double* const state = work.state;
  Cursor at{work.tape->slots.data(), work.weights};
  for (const auto [terms, rows] : work.tape->groups) {
    // clang-format off
    switch (terms) {
      case 0: play_rows<0>(tag, rows, at, state); break;
      case 1: play_rows<1>(tag, rows, at, state); break;
      case 2: play_rows<2>(tag, rows, at, state); break;
      case 3: play_rows<3>(tag, rows, at, state); break;
      case 4: play_rows<4>(tag, rows, at, state); break;
      case 5: play_rows<5>(tag, rows, at, state); break;
      case 6: play_rows<6>(tag, rows, at, state); break;
      case 7: play_rows<7>(tag, rows, at, state); break;
      default: play_rows<8>(tag, rows, at, state); break;
    }
    // clang-format on
  }
}

template <std::size_t MostLanes>
void play_lanes(const LaneWork work, std::size_t steps) {
  const hn::CappedTag<double, MostLanes> tag;
  const std::size_t lanes = hn::Lanes(tag);
  const SlotRange inputs = work.tape->inputs;
  const SlotRange outputs = work.tape->outputs;
  for (std::size_t step = 0; step < steps; ++step) {
    for (std::size_t k = 0; k < inputs.count; ++k) {
      hn::StoreU(hn::LoadU(tag, work.inputs + k * work.signal_stride + step * lanes), tag,
                 work.state + inputs[k] * lanes);
    }
    play_tape(tag, work);
    for (std::size_t k = 0; k < outputs.count; ++k) {
      hn::StoreU(hn::LoadU(tag, work.state + outputs[k] * lanes), tag,
                 work.outputs + k * work.signal_stride + step * lanes);
    }
  }
}

void play_any_lanes(const LaneWork& work, std::size_t steps) {
  if (work.lanes == 1) return play_lanes<1>(work, steps);
  if (work.lanes == 2) return play_lanes<2>(work, steps);
  if (work.lanes == 4) return play_lanes<4>(work, steps);
  play_lanes<8>(work, steps);
}

using BankTag = hn::CappedTag<double, PoleBanks::bank>;

// Advances `Banks` banks from pole `first` on. Several at once hide the latency of each recursion.
template <std::size_t Banks>
HWY_INLINE void follow_real(PoleBanks::Part& poles, std::size_t first,
                            std::span<const double> inputs, double* HWY_RESTRICT sums) {
  const BankTag tag;
  const double* const decays = &poles.decays[first];
  const double* const gains = &poles.gains[first];
  std::array<hn::Vec<BankTag>, Banks> memories;
  HWY_UNROLL(8)
  for (std::size_t k = 0; k < Banks; ++k)
    memories[k] = hn::Load(tag, &poles.memories[first + k * PoleBanks::bank]);
  for (const double value : inputs) {
    const auto input = hn::Set(tag, value);
    auto sum = hn::Load(tag, sums);
    HWY_UNROLL(8)
    for (std::size_t k = 0; k < Banks; ++k) {
      sum = hn::Add(sum, memories[k]);
      memories[k] = hn::MulAdd(hn::Load(tag, decays + k * PoleBanks::bank), memories[k],
                               hn::Mul(hn::Load(tag, gains + k * PoleBanks::bank), input));
    }
    hn::Store(sum, tag, sums);
    sums += PoleBanks::bank;
  }
  HWY_UNROLL(8)
  for (std::size_t k = 0; k < Banks; ++k)
    hn::Store(memories[k], tag, &poles.memories[first + k * PoleBanks::bank]);
}

HWY_INLINE void follow_complex(std::array<PoleBanks::Part, 2>& poles, std::size_t first,
                               std::span<const double> inputs, double* HWY_RESTRICT sums) {
  const BankTag tag;
  const auto load = [&](LaneArray PoleBanks::Part::*array) HWY_ATTR {
    return std::array{hn::Load(tag, &(poles[0].*array)[first]),
                      hn::Load(tag, &(poles[1].*array)[first])};
  };
  const auto decay = load(&PoleBanks::Part::decays);
  const auto gain = load(&PoleBanks::Part::gains);
  auto memory = load(&PoleBanks::Part::memories);
  for (const double value : inputs) {
    const auto input = hn::Set(tag, value);
    hn::Store(hn::Add(hn::Load(tag, sums), memory[0]), tag, sums);
    sums += PoleBanks::bank;
    memory = {
        hn::NegMulAdd(decay[1], memory[1],
                      hn::MulAdd(decay[0], memory[0], hn::Mul(gain[0], input))),
        hn::MulAdd(decay[1], memory[0], hn::MulAdd(decay[0], memory[1], hn::Mul(gain[1], input)))};
  }
  hn::Store(memory[0], tag, &poles[0].memories[first]);
  hn::Store(memory[1], tag, &poles[1].memories[first]);
}

void convolve_poles(PoleBanks& poles, double direct_term, std::span<double> samples) {
  static_assert(PoleBanks::bank == 4);
  HWY_ALIGN_MAX std::array<double, chunk_steps * PoleBanks::bank> sums;
  std::fill_n(sums.begin(), samples.size() * PoleBanks::bank, 0);
  for (std::size_t lane = 0; lane < PoleBanks::bank; lane += hn::Lanes(BankTag())) {
    const std::size_t count = poles.real.decays.size();
    for (std::size_t first = 0; first < count; first += 5 * PoleBanks::bank) {
      // clang-format off
      switch ((count - first) / PoleBanks::bank) {
        case 1: follow_real<1>(poles.real, first + lane, samples, &sums[lane]); break;
        case 2: follow_real<2>(poles.real, first + lane, samples, &sums[lane]); break;
        case 3: follow_real<3>(poles.real, first + lane, samples, &sums[lane]); break;
        case 4: follow_real<4>(poles.real, first + lane, samples, &sums[lane]); break;
        default: follow_real<5>(poles.real, first + lane, samples, &sums[lane]); break;
      }
      // clang-format on
    }
    for (std::size_t first = 0; first < poles.complex[0].decays.size(); first += PoleBanks::bank)
      follow_complex(poles.complex, first + lane, samples, &sums[lane]);
  }
  for (std::size_t k = 0; k < samples.size(); ++k) {
    samples[k] = direct_term * samples[k] +
                 ((sums[4 * k] + sums[4 * k + 1]) + (sums[4 * k + 2] + sums[4 * k + 3]));
  }
}

std::size_t count_lanes() { return hn::Lanes(hn::CappedTag<double, most_lanes>()); }

}  // namespace bewley::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bewley {

HWY_EXPORT(play_any_lanes);
HWY_EXPORT(convolve_poles);
HWY_EXPORT(count_lanes);

std::size_t widest_lanes() { return HWY_DYNAMIC_DISPATCH(count_lanes)(); }

void play_steps(const LaneWork& work, std::size_t steps) {
  HWY_DYNAMIC_DISPATCH(play_any_lanes)(work, steps);
}

void convolve(PoleBanks& poles, double direct_term, std::span<double> samples) {
  HWY_DYNAMIC_DISPATCH(convolve_poles)(poles, direct_term, samples);
}

}  // namespace bewley
#endif
