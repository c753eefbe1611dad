// The tape is a step's rows as one flat list of multiply-adds. The rows are reordered so that
// independent rows of one length follow each other.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/nodal/companion.hpp"
#include "solver/nodal/rows.hpp"

namespace bewley {

/// The longest row that the kernel unrolls. Longer ones are summed in pieces.
inline constexpr std::uint32_t longest_row = 8;

/// Everything about a step but its numbers. Cases with equal shapes can share vector lanes.
struct TapeShape {
  struct Group {
    std::uint32_t terms = 0;
    std::uint32_t rows = 0;
    friend bool operator==(const Group&, const Group&) = default;
  };

  std::size_t state_size = 0;
  SlotRange inputs;
  SlotRange outputs;
  std::vector<Group> groups;
  std::vector<std::uint32_t> slots;  ///< Per row, its target and then its sources.

  friend bool operator==(const TapeShape&, const TapeShape&) = default;
};

struct Tape {
  TapeShape shape;
  std::vector<Coefficient> weights;  ///< One per source.
};

/// The tape computes what the stages would compute, one after the other.
[[nodiscard]] Tape write_tape(std::span<const Rows* const> stages, const Layout& layout);

}  // namespace bewley
