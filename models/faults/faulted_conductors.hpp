// The kind of a fault: the conductors that it joins, or that it breaks.
#pragma once

#include <string>
#include <vector>

#include "records/input/fields.hpp"

namespace bewley {

struct FaultedConductors {
  Reference kind;
  std::vector<std::size_t> phases;        ///< None for the kinds `none` and `lightning`.
  std::vector<std::size_t> other_phases;  ///< Those of a second circuit.
  bool grounded = false;
  bool is_open = false;  ///< The phases are broken, and not joined.

  /// Reads kinds such as AG, BC-open and A1B2G.
  void read_kind(const Field& field);
  /// The usual spelling, as the labels of a study have it.
  [[nodiscard]] std::string kind_name() const;
};

}  // namespace bewley
