// A three-phase power transformer with two windings: on each limb, an ideal transformer behind the
// short-circuit impedance.
//
//   v(secondary winding) - v(primary winding) / n = Z i(secondary winding)
//
// The vector group says how the windings are joined (star, delta or zigzag), whether a neutral is
// grounded, and by how many times 30 degrees the secondary lags. The core, if given, is across the
// primary windings, so its saturated reactance is the air-core reactance seen from the primary.
//
// A phase shifter turns the aerial modes of the primary's voltages, and passes the zero sequence.
#pragma once

#include <array>
#include <complex>
#include <optional>

#include "models/assembly/assembly.hpp"
#include "models/assembly/characteristic.hpp"

namespace bewley {

struct PowerTransformer {
  enum class Connection { star, delta, zigzag };

  struct Winding {
    Reference bus;
    double voltage = 0;  ///< V RMS, rated, line to line.
    Connection connection = Connection::star;
    std::optional<SeriesImpedance> neutral;  ///< To ground, if it is grounded.
  };

  std::array<Winding, 2> windings;  ///< Primary, then secondary.
  int clock = 0;
  double phase_shift = 0;         ///< rad, by which the secondary lags, in addition to the clock.
  double power = 0;               ///< VA, rated.
  std::complex<double> positive;  ///< Per unit of the rating.
  std::complex<double> zero;
  double angular_frequency = 0;
  std::optional<SaturableCore> core;
  std::optional<double> core_loss;  ///< W, at rated voltage.

  [[nodiscard]] static PowerTransformer read(const Field& field, const Context& context);
  void expand(Assembly& assembly, PartIndex part) const;
};

}  // namespace bewley
