#include "locators/signal/dwt.hpp"

#include <algorithm>
#include <utility>

#include "locators/signal/filter_kernel.hpp"
#include "records/base/array_operations.hpp"

namespace bewley {
namespace {

// Returns `count` samples from `first` on, with the signal mirrored about both ends. The samples
// are copied to `buffer` unless they all lie inside the signal.
const double* mirrored(std::span<const double> signal, std::ptrdiff_t first, std::size_t count,
                       std::vector<double>& buffer) {
  const std::ptrdiff_t size = std::ssize(signal);
  if (first >= 0 && first + static_cast<std::ptrdiff_t>(count) <= size)
    return signal.data() + first;
  buffer.resize(count);
  for (double& sample : buffer) {
    std::ptrdiff_t index = first++;
    while (index < 0 || index >= size) index = index < 0 ? -1 - index : 2 * size - 1 - index;
    sample = signal[static_cast<std::size_t>(index)];
  }
  return buffer.data();
}

// Calls `work(first, count)` for blocks of outputs that fit in the cache. The first and last blocks
// are short, because they usually need a mirrored copy.
template <class Work>
void in_blocks(std::size_t outputs, Work work) {
  constexpr std::size_t edge = 32;
  constexpr std::size_t longest = 512;
  for (std::size_t first = 0; first < outputs;) {
    const std::size_t left = outputs - first;
    const std::size_t count = left < 4 * edge ? left
                              : first == 0    ? edge
                                              : std::min(longest, (left / edge - 1) * edge);
    work(first, count);
    first += count;
  }
}

}  // namespace

std::vector<double> convolve(std::span<const double> signal, std::span<const double> filter,
                             std::ptrdiff_t first, std::size_t count) {
  std::vector<double> out(count);
  std::vector<double> buffer;
  in_blocks(count, [&](std::size_t from, std::size_t length) {
    const std::ptrdiff_t oldest =
        first + static_cast<std::ptrdiff_t>(from) + 1 - std::ssize(filter);
    add_filtered(mirrored(signal, oldest, length + filter.size() - 1, buffer), filter.data(), 1,
                 filter.size(), {&out[from], length});
  });
  return out;
}

Decomposition dwt(std::span<const double> signal, const Wavelet& wavelet) {
  if (signal.empty()) return {};
  const std::size_t count = (signal.size() + wavelet.low.size() - 1) / 2;
  const std::size_t history = wavelet.low.size() / 2 - 1;
  Decomposition parts{std::vector<double>(count), std::vector<double>(count)};
  std::vector<double> buffer;
  std::vector<double> split;
  in_blocks(count, [&](std::size_t from, std::size_t length) {
    const std::size_t pairs = length + history;
    const auto oldest = static_cast<std::ptrdiff_t>(from) - static_cast<std::ptrdiff_t>(history);
    split.resize(std::max(split.size(), 2 * pairs));
    deinterleave(mirrored(signal, 2 * oldest, 2 * pairs, buffer), pairs, &split[pairs],
                 split.data());
    for (const std::size_t tap : {0U, 1U}) {  // Even taps meet odd samples, and odd taps even ones.
      const double* const samples = &split[tap * pairs];
      add_filtered(samples, &wavelet.low[tap], 2, history + 1,
                   {&parts.approximation[from], length});
      add_filtered(samples, &wavelet.high[tap], 2, history + 1, {&parts.detail[from], length});
    }
  });
  return parts;
}

std::vector<std::vector<double>> details_of(std::span<const double> signal, const Wavelet& wavelet,
                                            int levels) {
  std::vector<std::vector<double>> details;
  Decomposition parts;
  for (int level = 1; level <= levels; ++level) {
    parts = dwt(level == 1 ? signal : std::span<const double>(parts.approximation), wavelet);
    details.push_back(std::exchange(parts.detail, {}));
  }
  return details;
}

}  // namespace bewley
