// Numbers in memory that suits vector loads.
#pragma once

#include <cstddef>
#include <vector>

namespace bewley {

inline constexpr std::size_t most_lanes = 8;

/// The block is aligned to the widest vector. A large block asks for huge pages; without them, a
/// large network spends its time on address translation.
[[nodiscard]] void* allocate_lanes(std::size_t bytes);
void free_lanes(void* block, std::size_t bytes) noexcept;

template <class Value>
struct LaneAllocator {
  using value_type = Value;

  LaneAllocator() = default;
  template <class Other>
  explicit LaneAllocator(const LaneAllocator<Other>& /*other*/) {}

  [[nodiscard]] Value* allocate(std::size_t count) {
    return static_cast<Value*>(allocate_lanes(count * sizeof(Value)));
  }
  void deallocate(Value* block, std::size_t count) noexcept {
    free_lanes(block, count * sizeof(Value));
  }
  friend bool operator==(const LaneAllocator&, const LaneAllocator&) = default;
};

using LaneArray = std::vector<double, LaneAllocator<double>>;

}  // namespace bewley
