// Windings on one saturable core, the same in each phase. With one winding it is a reactor.
//
//   winding 1  o--[ R1, L1 ]--+-------+------ ideal --[ Rk, Lk ]--o  winding k
//                           core     Rc       V1 : Vk
//              o--------------+-------+------       --------------o
//
// The core's curve and its loss resistance Rc are those seen from winding 1.
#pragma once

#include <optional>
#include <vector>

#include "models/assembly/assembly.hpp"
#include "models/assembly/characteristic.hpp"

namespace bewley {

struct Saturable {
  struct Winding {
    Reference from;
    Reference to;
    SeriesImpedance leakage;
    double voltage = 1;  ///< V. Only the ratios count.
  };

  std::vector<Winding> windings;
  std::size_t phases = 3;
  SaturableCore core;
  std::optional<double> core_resistance;  ///< ohm

  [[nodiscard]] static Saturable read_inductor(const Field& field, const Context& context);
  [[nodiscard]] static Saturable read_transformer(const Field& field, const Context& context);
  void expand(Assembly& assembly, PartIndex part) const;
};

}  // namespace bewley
