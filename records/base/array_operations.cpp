#include "records/base/array_operations.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

// Highway compiles the rest of this file once for each instruction set, and picks one at run time.
// The compiler vectorises the plain loops.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "records/base/array_operations.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bewley::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Wide = hn::CappedTag<double, 8>;
using Single = hn::CappedTag<double, 1>;

// `read(tag, k)` gives the values from k on. Two vectors per iteration hide the latency.
template <class Read>
HWY_INLINE Extent measure(std::size_t count, Read read) {
  const Wide tag;
  const std::size_t lanes = hn::Lanes(tag);
  auto least = hn::Set(tag, std::numeric_limits<double>::infinity());
  auto greatest = hn::Neg(least);
  auto has_no_nan = hn::Eq(least, least);
  std::size_t k = 0;
  for (; k + 2 * lanes <= count; k += 2 * lanes) {
    const auto first = read(tag, k);
    const auto second = read(tag, k + lanes);
    least = hn::Min(least, hn::Min(first, second));
    greatest = hn::Max(greatest, hn::Max(first, second));
    has_no_nan = hn::And(has_no_nan, hn::And(hn::Eq(first, first), hn::Eq(second, second)));
  }
  Extent extent{hn::GetLane(hn::MinOfLanes(tag, least)), hn::GetLane(hn::MaxOfLanes(tag, greatest)),
                !hn::AllTrue(tag, has_no_nan)};
  for (; k < count; ++k) {
    const double value = hn::GetLane(read(Single(), k));
    extent = {std::min(extent.least, value), std::max(extent.greatest, value),
              extent.has_gaps || std::isnan(value)};
  }
  return extent;
}

// The first k below `count` at which `holds(tag, k)`, or else `count`.
template <class Holds>
HWY_INLINE std::size_t find_first(std::size_t count, Holds holds) {
  const Wide tag;
  const std::size_t lanes = hn::Lanes(tag);
  std::size_t k = 0;
  while (k + 2 * lanes <= count && hn::AllFalse(tag, hn::Or(holds(tag, k), holds(tag, k + lanes))))
    k += 2 * lanes;
  while (k < count && hn::AllFalse(Single(), holds(Single(), k))) ++k;
  return k;
}

Extent extent_in_lanes(const double* values, std::size_t count) {
  return measure(count,
                 [=](auto tag, std::size_t k) HWY_ATTR { return hn::LoadU(tag, values + k); });
}

Extent round_in_lanes(double* values, std::size_t count, double scale) {
  return measure(count, [=](auto tag, std::size_t k) HWY_ATTR {
    const auto single =
        hn::DemoteTo(hn::Rebind<float, decltype(tag)>(), hn::LoadU(tag, values + k));
    const auto scaled = hn::Mul(hn::PromoteTo(tag, single), hn::Set(tag, scale));
    hn::StoreU(scaled, tag, values + k);
    return scaled;
  });
}

double least_change_in_lanes(const double* values, std::size_t changes) {
  const auto change_at = [=](auto tag, std::size_t k) HWY_ATTR {
    const auto change =
        hn::Abs(hn::Sub(hn::LoadU(tag, values + k + 1), hn::LoadU(tag, values + k)));
    return hn::IfThenElse(hn::Gt(change, hn::Zero(tag)), change,
                          hn::Set(tag, std::numeric_limits<double>::infinity()));
  };
  return measure(changes, change_at).least;
}

Extent offsets_in_lanes(const double* values, std::size_t count, double start, double slope) {
  return measure(count, [=](auto tag, std::size_t k) HWY_ATTR {
    const auto index = hn::Add(hn::Iota(tag, 0), hn::Set(tag, static_cast<double>(k)));
    const auto line = hn::Add(hn::Set(tag, start), hn::Mul(index, hn::Set(tag, slope)));
    return hn::Sub(hn::LoadU(tag, values + k), line);
  });
}

void times_in_lanes(double* times, std::size_t count, double start, double rate) {
  const Wide tag;
  std::size_t k = 0;
  for (; k + hn::Lanes(tag) <= count; k += hn::Lanes(tag)) {
    const auto index = hn::Add(hn::Iota(tag, 0), hn::Set(tag, static_cast<double>(k)));
    hn::StoreU(hn::Add(hn::Set(tag, start), hn::Div(index, hn::Set(tag, rate))), tag, times + k);
  }
  for (; k < count; ++k) times[k] = start + static_cast<double>(k) / rate;
}

std::size_t outlier_in_lanes(const double* values, std::size_t count, double height) {
  return find_first(count, [=](auto tag, std::size_t k) HWY_ATTR {
    const auto sum = hn::Add(hn::LoadU(tag, values + k), hn::LoadU(tag, values + k + 2));
    const auto off = hn::Sub(hn::LoadU(tag, values + k + 1), hn::Mul(sum, hn::Set(tag, 0.5)));
    return hn::Gt(hn::Abs(off), hn::Set(tag, height));
  });
}

std::size_t repeat_in_lanes(const double* values, std::size_t count) {
  return find_first(count, [=](auto tag, std::size_t k) HWY_ATTR {
    return hn::Eq(hn::LoadU(tag, values + k), hn::LoadU(tag, values + k + 1));
  });
}

void squares_in_lanes(const double* HWY_RESTRICT values, double* HWY_RESTRICT sums,
                      std::size_t count) {
  for (std::size_t k = 0; k < count; ++k) sums[k] += values[k] * values[k];
}

void multiple_in_lanes(const double* HWY_RESTRICT values, double factor, double* HWY_RESTRICT sums,
                       std::size_t count) {
  for (std::size_t k = 0; k < count; ++k) sums[k] += factor * values[k];
}

void roots_in_lanes(double* values, std::size_t count) {
  const Wide tag;
  std::size_t k = 0;
  for (; k + hn::Lanes(tag) <= count; k += hn::Lanes(tag))
    hn::StoreU(hn::Sqrt(hn::LoadU(tag, values + k)), tag, values + k);
  for (; k < count; ++k) values[k] = std::sqrt(values[k]);
}

void deinterleave_in_lanes(const double* HWY_RESTRICT values, std::size_t count,
                           double* HWY_RESTRICT even, double* HWY_RESTRICT odd) {
  for (std::size_t k = 0; k < count; ++k) {
    even[k] = values[2 * k];
    odd[k] = values[2 * k + 1];
  }
}

void modes_in_lanes(double* HWY_RESTRICT first, double* HWY_RESTRICT second,
                    double* HWY_RESTRICT third, std::size_t count) {
  using std::numbers::inv_sqrt3;
  constexpr double inv_sqrt2 = 1 / std::numbers::sqrt2;
  for (std::size_t k = 0; k < count; ++k) {
    const double a = first[k];
    const double b = second[k];
    const double c = third[k];
    first[k] = (2 * a - b - c) * (inv_sqrt2 * inv_sqrt3);
    second[k] = (b - c) * inv_sqrt2;
    third[k] = (a + b + c) * inv_sqrt3;
  }
}

}  // namespace bewley::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bewley {

HWY_EXPORT(extent_in_lanes);
HWY_EXPORT(round_in_lanes);
HWY_EXPORT(least_change_in_lanes);
HWY_EXPORT(offsets_in_lanes);
HWY_EXPORT(times_in_lanes);
HWY_EXPORT(outlier_in_lanes);
HWY_EXPORT(repeat_in_lanes);
HWY_EXPORT(squares_in_lanes);
HWY_EXPORT(multiple_in_lanes);
HWY_EXPORT(roots_in_lanes);
HWY_EXPORT(deinterleave_in_lanes);
HWY_EXPORT(modes_in_lanes);

Extent extent_of(std::span<const double> values) {
  return HWY_DYNAMIC_DISPATCH(extent_in_lanes)(values.data(), values.size());
}

Extent round_and_scale(std::span<double> values, double scale) {
  return HWY_DYNAMIC_DISPATCH(round_in_lanes)(values.data(), values.size(), scale);
}

double least_change(std::span<const double> values) {
  return HWY_DYNAMIC_DISPATCH(least_change_in_lanes)(values.data(),
                                                     values.empty() ? 0 : values.size() - 1);
}

Extent offsets_from_line(std::span<const double> values, double start, double slope) {
  return HWY_DYNAMIC_DISPATCH(offsets_in_lanes)(values.data(), values.size(), start, slope);
}

void fill_times(std::span<double> times, double start, double rate) {
  HWY_DYNAMIC_DISPATCH(times_in_lanes)(times.data(), times.size(), start, rate);
}

std::size_t find_outlier(std::span<const double> values, double height) {
  if (values.size() < 3) return values.size();
  const std::size_t count = values.size() - 2;
  const std::size_t found = HWY_DYNAMIC_DISPATCH(outlier_in_lanes)(values.data(), count, height);
  return found < count ? found + 1 : values.size();
}

std::size_t find_repeat(std::span<const double> values) {
  if (values.empty()) return 0;
  const std::size_t count = values.size() - 1;
  const std::size_t found = HWY_DYNAMIC_DISPATCH(repeat_in_lanes)(values.data(), count);
  return found < count ? found : values.size();
}

void add_squares(const double* values, std::span<double> sums) {
  HWY_DYNAMIC_DISPATCH(squares_in_lanes)(values, sums.data(), sums.size());
}

void add_multiple(const double* values, double factor, std::span<double> sums) {
  HWY_DYNAMIC_DISPATCH(multiple_in_lanes)(values, factor, sums.data(), sums.size());
}

void take_square_roots(std::span<double> values) {
  HWY_DYNAMIC_DISPATCH(roots_in_lanes)(values.data(), values.size());
}

void deinterleave(const double* values, std::size_t count, double* even, double* odd) {
  HWY_DYNAMIC_DISPATCH(deinterleave_in_lanes)(values, count, even, odd);
}

void clarke_in_place(double* a, double* b, double* c, std::size_t count) {
  HWY_DYNAMIC_DISPATCH(modes_in_lanes)(a, b, c, count);
}

}  // namespace bewley
#endif
