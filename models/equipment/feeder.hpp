// A radial feeder from tables. Each section is a pi of coupled conductors, and each load a constant
// impedance. Its buses are called "NAME/BUS", apart from the head.
//
// The simulated loads may differ from the table's, which are all that a locator is told.
#pragma once

#include <cstdint>
#include <memory>

#include "models/assembly/assembly.hpp"
#include "records/feeder_data.hpp"

namespace bewley {

struct Feeder {
  Reference bus;
  std::shared_ptr<const FeederData> data;
  double load_scale = 1;
  double load_error = 0;  ///< Each bus's load is this share more or less, as `load_seed` has it.
  std::uint64_t load_seed = 0;

  [[nodiscard]] static Feeder read(const Field& field, const Context& context);
  /// Makes its buses and sections known, so that faults can join it before it expands.
  void declare(Assembly& assembly, PartIndex part) const;
  void expand(Assembly& assembly, PartIndex part) const;
};

}  // namespace bewley
