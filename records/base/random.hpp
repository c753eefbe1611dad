// Seeds that depend only on their purpose, and never on the order in which they are requested.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <string_view>

namespace bewley {

/// A seed for the `number`th use of `seed` (the output function of SplitMix64).
[[nodiscard]] constexpr std::uint64_t derive_seed(std::uint64_t seed, std::uint64_t number) {
  const auto scramble = [](std::uint64_t bits) {
    bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31U);
  };
  return scramble(scramble(seed) + (number + 1) * 0x9e3779b97f4a7c15U);
}

[[nodiscard]] constexpr std::uint64_t derive_seed(std::uint64_t seed, std::string_view purpose) {
  for (const char letter : purpose) seed = derive_seed(seed, static_cast<unsigned char>(letter));
  return seed;
}

/// Turns random bits into a uniform number strictly between 0 and 1.
[[nodiscard]] constexpr double share_of(std::uint64_t bits) {
  constexpr unsigned kept = 52;  // The added 0.5 takes the last of a double's 53 bits.
  return (static_cast<double>(bits >> (64 - kept)) + 0.5) /
         static_cast<double>(std::uint64_t{1} << kept);
}

/// The position of `index` in a random permutation of `count` items. A Feistel network on the next
/// even power of two is repeated until the result is in range, so no table is needed.
[[nodiscard]] constexpr std::uint64_t shuffled(std::uint64_t index, std::uint64_t count,
                                               std::uint64_t seed) {
  constexpr int least_half = 3;  // With fewer bits, some permutations would be more likely.
  constexpr std::uint64_t rounds = 6;
  const int half = std::max(least_half, (static_cast<int>(std::bit_width(count)) + 1) / 2);
  const std::uint64_t mask = (std::uint64_t{1} << half) - 1;
  do {
    for (std::uint64_t round = 0; round < rounds; ++round) {
      const std::uint64_t low = index & mask;
      index = low << half | ((index >> half ^ derive_seed(seed, low * rounds + round)) & mask);
    }
  } while (index >= count);
  return index;
}

}  // namespace bewley
