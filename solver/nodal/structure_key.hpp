// Everything about a circuit that its compiled equations depend on, except its values.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace bewley {

struct Companion;

/// Two circuits have the same key if they differ only in `Companion::parameters`, in the times of
/// their events, and in their names. Keys are compared in full.
struct StructureKey {
  std::vector<std::uint64_t> words;

  explicit StructureKey(const Companion& companion);
  friend bool operator==(const StructureKey&, const StructureKey&) = default;
};

}  // namespace bewley
