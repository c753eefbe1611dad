// A radial feeder from tables. Each section is a pi of coupled conductors, and each load a constant
// impedance. Its buses are called "NAME/BUS", apart from the head.
//
// The simulated loads may differ from those in the table. A locator is given only the table.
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
  double load_error = 0;  ///< Relative error of each bus's load. `load_seed` picks its sign.
  std::uint64_t load_seed = 0;

  [[nodiscard]] static Feeder read(const Field& field, const Context& context);
  /// Registers the buses and sections, so that faults can connect before the feeder is expanded.
  void declare(Assembly& assembly, PartIndex part) const;
  void expand(Assembly& assembly, PartIndex part) const;
};

}  // namespace bewley
