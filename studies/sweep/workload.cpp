#include "studies/sweep/workload.hpp"

#include <algorithm>

namespace bewley {
namespace {

constexpr std::size_t most_variants = 256;  // With so many, one more simulation costs little.
constexpr std::size_t longest_turn = 32;    // Groups: enough to fill the lanes.

}  // namespace

Workload::Workload(const Sweep& sweep, Share share, const std::vector<bool>& done)
    : done_(&done),
      variants_(sweep.variants()),
      per_circuit_((variants_ + most_variants - 1) / most_variants) {
  const std::size_t all = sweep.circuits() * per_circuit_;
  constexpr std::size_t least_turns = 16;
  const std::size_t turn =
      std::clamp<std::size_t>(all / share.count / least_turns, 1, longest_turn);
  for (std::size_t first = share.index * turn; first < all; first += share.count * turn) {
    for (std::size_t number = first; number < std::min(first + turn, all); ++number) {
      const auto [circuit, first_variant, end_variant] = numbered(number);
      const std::size_t before = cases_;
      for (std::size_t variant = first_variant; variant < end_variant; ++variant)
        cases_ += done[sweep.case_number(circuit, variant)] ? 0U : 1U;
      all_cases_ += end_variant - first_variant;
      if (cases_ > before) groups_.push_back(static_cast<std::uint32_t>(number));
    }
  }
}

Workload::Group Workload::numbered(std::size_t number) const {
  const std::size_t first = number % per_circuit_ * most_variants;
  return {number / per_circuit_, first, std::min(first + most_variants, variants_)};
}

}  // namespace bewley
