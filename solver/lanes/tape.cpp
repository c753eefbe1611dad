#include "solver/lanes/tape.hpp"

#include <algorithm>
#include <tuple>

namespace bewley {
namespace {

struct Piece {
  std::uint32_t level;
  std::uint32_t length;
  Slot target;
  std::span<const RowTerm> terms;  ///< One fewer than `length` if it adds to the target.
};

// Gives each piece the lowest level above all pieces that it depends on. Pieces of one level are
// independent, so the processor overlaps them.
class Levels {
 public:
  explicit Levels(std::size_t slots) : written_(slots), read_(slots) {}

  std::uint32_t place(Slot target, std::span<const RowTerm> terms) {
    std::uint32_t level = std::max(written_[target], read_[target]);
    for (const RowTerm& term : terms) level = std::max(level, written_[term.index]);
    ++level;
    for (const RowTerm& term : terms) read_[term.index] = std::max(read_[term.index], level);
    return written_[target] = level;
  }

 private:
  std::vector<std::uint32_t> written_;
  std::vector<std::uint32_t> read_;
};

// A row that reads its own target does so in its first term, so the first piece sees the old value.
std::vector<Piece> cut_into_pieces(std::span<const Rows* const> stages, std::size_t slots) {
  Levels levels(slots);
  std::vector<Piece> pieces;
  for (const Rows* const stage : stages) {
    for (std::size_t row = 0; row < stage->size(); ++row) {
      const Slot target = stage->target(row);
      std::span<const RowTerm> rest = stage->terms(row);
      for (std::uint32_t carried = 0; carried == 0 || !rest.empty(); carried = 1) {
        const auto terms = rest.first(std::min<std::size_t>(rest.size(), longest_row - carried));
        rest = rest.subspan(terms.size());
        pieces.push_back({levels.place(target, terms),
                          static_cast<std::uint32_t>(terms.size()) + carried, target, terms});
      }
    }
  }
  return pieces;
}

}  // namespace

Tape write_tape(std::span<const Rows* const> stages, const Layout& layout) {
  std::vector<Piece> pieces = cut_into_pieces(stages, layout.size());
  std::ranges::stable_sort(
      pieces, {}, [](const Piece& piece) { return std::tuple(piece.level, piece.length); });
  Tape tape{{layout.size(), layout.inputs(), layout.outputs(), {}, {}}, {}};
  auto& [state_size, inputs, outputs, groups, slots] = tape.shape;
  for (const Piece& piece : pieces) {
    if (groups.empty() || groups.back().terms != piece.length) groups.push_back({piece.length, 0});
    ++groups.back().rows;
    slots.push_back(static_cast<std::uint32_t>(piece.target));
    if (piece.terms.size() < piece.length) {
      slots.push_back(slots.back());
      tape.weights.push_back(Coefficient::one);
    }
    for (const RowTerm& term : piece.terms) {
      slots.push_back(static_cast<std::uint32_t>(term.index));
      tape.weights.push_back(term.weight);
    }
  }
  return tape;
}

}  // namespace bewley
