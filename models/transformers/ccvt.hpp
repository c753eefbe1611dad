// A coupling-capacitor voltage transformer in each phase.
//
//   bus o
//      C1      +----- Cc -----+
//       +------+-- Rp -- Lp --+----+   ratio : 1   +-- Rs -- Ls --+-------+--------+--o output
//      C2                     Cp    )||(                          Cs   Lf || Cf   Rb
//       |                     |     )||(                          |       Rf      Lb
//   ground                 ground  ground                       ground  ground  ground
//
// Cc, Cp and Cs are the stray capacitances. They pass a wave's front, which Lp blocks. A saturable
// core lies across the secondary winding, and can ring with the divider (ferroresonance).
#pragma once

#include "models/assembly/assembly.hpp"
#include "models/assembly/characteristic.hpp"

namespace bewley {

/// Values in ohm, H and F.
struct Ccvt {
  Reference bus;
  std::size_t phases = 3;
  double c1 = 0, c2 = 0;          ///< The divider.
  double rp = 0, lp = 0;          ///< The tuning reactor, with the primary winding.
  double ratio = 0;               ///< Of the intermediate transformer.
  double rs = 0, ls = 0;          ///< The secondary winding.
  double lf = 0, cf = 0, rf = 0;  ///< The filter against ferroresonance.
  double rb = 0, lb = 0;          ///< The burden.
  double cc = 0, cp = 0, cs = 0;  ///< Zero without stray capacitance.
  /// Set if the gain at power frequency is within 10 % of it.
  std::optional<double> nominal_ratio;
  std::optional<SaturableCore> core;

  [[nodiscard]] static Ccvt read(const Field& field, const Context& context);
  void expand(Assembly& assembly, PartIndex part) const;
};

}  // namespace bewley
