#include "locators/signal/filter_kernel.hpp"

#include <array>

// Highway compiles the rest of this file once for each instruction set, and picks one at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "locators/signal/filter_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bewley::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

struct Filtering {
  const double* newest;
  const double* taps;
  std::size_t tap_stride;
  std::size_t count;
  std::span<double> out;
};

// From output k on, for as long as `Vectors` vectors of them are left. Returns where it stopped.
template <std::size_t Vectors, class Tag>
HWY_INLINE std::size_t filter_panels(Tag tag, const Filtering& work, std::size_t k) {
  const std::size_t lanes = hn::Lanes(tag);
  for (; k + Vectors * lanes <= work.out.size(); k += Vectors * lanes) {
    std::array<hn::Vec<Tag>, Vectors> sums;
    HWY_UNROLL(8)
    for (std::size_t v = 0; v < Vectors; ++v) sums[v] = hn::LoadU(tag, &work.out[k + v * lanes]);
    for (std::size_t n = 0; n < work.count; ++n) {
      if (work.taps[n * work.tap_stride] == 0) continue;  // Half of a Hilbert filter's taps are 0.
      const auto tap = hn::Set(tag, work.taps[n * work.tap_stride]);
      HWY_UNROLL(8)
      for (std::size_t v = 0; v < Vectors; ++v)
        sums[v] = hn::Add(sums[v], hn::Mul(tap, hn::LoadU(tag, work.newest + k + v * lanes - n)));
    }
    HWY_UNROLL(8)
    for (std::size_t v = 0; v < Vectors; ++v) hn::StoreU(sums[v], tag, &work.out[k + v * lanes]);
  }
  return k;
}

void filter_in_lanes(const double* in, const double* taps, std::size_t tap_stride,
                     std::size_t count, std::span<double> out) {
  const hn::CappedTag<double, 8> tag;
  const Filtering work{in + count - 1, taps, tap_stride, count, out};
  std::size_t k = filter_panels<8>(tag, work, 0);
  k = filter_panels<3>(tag, work, k);
  k = filter_panels<1>(tag, work, k);
  filter_panels<1>(hn::CappedTag<double, 1>(), work, k);
}

}  // namespace bewley::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bewley {

HWY_EXPORT(filter_in_lanes);

void add_filtered(const double* in, const double* taps, std::size_t tap_stride, std::size_t count,
                  std::span<double> out) {
  HWY_DYNAMIC_DISPATCH(filter_in_lanes)(in, taps, tap_stride, count, out);
}

}  // namespace bewley
#endif
