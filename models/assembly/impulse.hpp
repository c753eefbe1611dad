// Finds the constants of a surge formula from an impulse's rating, such as "20 kA, 1.2/50 us".
//
// The front time T1 and the tail time T2 are read off the wave by one of three rules:
//
//   30-90   T1 = (t90 - t30) / 0.6   the rule for lightning impulse voltages, such as 1.2/50 us
//   10-90   T1 = (t90 - t10) / 0.8   the rule for impulse currents, such as 8/20 us
//   peak    T1 = the time to the peak
//
// T2 ends when the wave has fallen to half of its peak. It starts at the virtual origin, where the
// line through the two front points crosses zero. For the rule `peak` it starts with the wave.
//
// Heidler's function: F. Heidler, J. M. Cvetic and B. V. Stanic, "Calculation of lightning current
// parameters", IEEE Trans. Power Delivery 14(2), 1999.
#pragma once

#include <array>
#include <string_view>

#include "models/assembly/assembly.hpp"
#include "solver/circuit/surge.hpp"

namespace bewley {

struct ImpulseParameters {
  double peak;
  double front;
  double tail;
};

/// Fits a surge with the shape and steepness of `form`. `low` is the lower front point as a
/// fraction of the peak, or zero for the rule `peak`. Throws a QuantityError if no surge fits.
[[nodiscard]] Surge fit_surge(const Surge& form, const ImpulseParameters& wanted, double low);
/// The surge must be a double exponential or a Heidler function.
[[nodiscard]] double time_of_peak(const Surge& surge);

struct Impulse {
  Surge surge;
  Source::Kind kind = Source::Kind::current;
  double front = 0;  ///< s

  static constexpr std::array<std::string_view, 6> keys{"shape", "peak",       "front",
                                                        "tail",  "front_rule", "steepness"};

  [[nodiscard]] static Impulse read(const Field& field);
  /// Adds a voltage source at `node`, or a current source that injects into it.
  void add(Assembly& assembly, PartIndex part, Node node, const Instant& start) const;
};

}  // namespace bewley
