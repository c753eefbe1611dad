#include "locators/terminal/defects.hpp"

#include <cmath>

namespace bewley {
namespace {

/// A smallest step above this fraction of the peak means a clean square wave, not an ADC's step.
constexpr double coarsest_step = 1.0 / 60;
/// A fraction of the peak. A smaller spike, or a smaller flat crest, harms no method.
constexpr double least_defect = 0.05;
/// A spike is this many times its neighbours' second difference. A filtered front never is.
constexpr double spike_over_curvature = 15;
/// Quantisation also flattens a crest. But one flat run's length away, a true crest has fallen by
/// only nine ADC steps, and a clipped one by many more.
constexpr double steps_below_clip = 30;

}  // namespace

std::size_t bridge_gaps(std::vector<double>& values) {
  const auto is_missing = [](double value) { return std::isnan(value); };
  std::size_t count = 0;
  for (auto gap = std::ranges::find_if(values, is_missing); gap != values.end();
       gap = std::find_if(gap, values.end(), is_missing)) {
    const auto end = std::find_if_not(gap, values.end(), is_missing);
    const auto length = end - gap;
    const double after = end != values.end() ? *end : gap != values.begin() ? gap[-1] : 0;
    const double before = gap != values.begin() ? gap[-1] : after;
    for (std::ptrdiff_t k = 0; k < length; ++k) {
      gap[k] =
          std::lerp(before, after, static_cast<double>(k + 1) / static_cast<double>(length + 1));
    }
    count += static_cast<std::size_t>(length);
  }
  return count;
}

std::size_t remove_spikes(std::vector<double>& values, double peak) {
  std::size_t count = 0;
  for (std::size_t k = 2; k + 2 < values.size(); ++k) {
    k += find_outlier(std::span(values).subspan(k - 1), least_defect * peak) - 1;
    if (k + 2 >= values.size()) break;
    const double between = (values[k - 1] + values[k + 1]) / 2;
    const double height = std::abs(values[k] - between);
    const double curvature = std::max(std::abs(values[k - 2] - 2 * values[k - 1] + between),
                                      std::abs(values[k + 2] - 2 * values[k + 1] + between));
    if (height < spike_over_curvature * curvature ||
        std::abs(values[k] - values[k - 1]) < height / 2 ||
        std::abs(values[k] - values[k + 1]) < height / 2)
      continue;
    values[k] = between;
    ++count;
  }
  return count;
}

Range::Range(std::span<const double> values, const Extent& extent) : Extent(extent) {
  // The ADC's step shows in any few hundred samples.
  constexpr std::size_t stretch = 128;
  for (std::size_t first = 0; first + 1 < values.size();
       first += std::max(stretch, values.size() / 6)) {
    step = std::min(
        step, least_change(values.subspan(first, std::min(stretch + 1, values.size() - first))));
  }
}

bool Range::is_square() const { return step > coarsest_step * peak(); }

bool mark_clipped(const std::vector<double>& values, const Range& range,
                  std::vector<bool>& clipped) {
  if (range.is_square()) return false;
  for (std::size_t first = 0; first + 2 < values.size(); ++first) {
    first += find_repeat(std::span(values).subspan(first));
    if (first == values.size()) break;
    const double top = values[first];
    if (std::abs(top) < range.peak() / 2 || (top != range.least && top != range.greatest)) continue;
    std::size_t end = first;
    while (end < values.size() && values[end] == top) ++end;
    const std::size_t run = end - first;
    const auto falls_at = [&](std::size_t k) {
      return std::abs(values[k] - top) >
             std::max(steps_below_clip * range.step, least_defect * range.peak());
    };
    if (run >= 3 && falls_at(first - std::min(first, run)) &&
        falls_at(std::min(values.size() - 1, end + run - 1))) {
      // A converter's two limits are alike, so the other one counts if it is reached too.
      const double limit = std::abs(top) - 2 * range.step;
      clipped.resize(values.size());
      for (std::size_t k = 0; k < values.size(); ++k)
        clipped[k] =
            clipped[k] || values[k] == top || (values[k] * top < 0 && std::abs(values[k]) >= limit);
      return true;
    }
    first = end - 1;
  }
  return false;
}

}  // namespace bewley
