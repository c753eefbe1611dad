// Impulses as the field names them, "20 kA, 1.2/50 us", turned into the constants of a formula.
//
// The front time T1 and the tail time T2 are read off the wave by one of three rules:
//
//   30-90   T1 = (t90 - t30) / 0.6   the rule for lightning impulse voltages, such as 1.2/50 us
//   10-90   T1 = (t90 - t10) / 0.8   the rule for impulse currents, such as 8/20 us
//   peak    T1 = the time to the peak
//
// T2 runs to half of the peak: from where the line through the two front points meets zero, or for
// `peak` from the start.
#pragma once

#include <array>
#include <string_view>

#include "models/assembly/assembly.hpp"
#include "solver/circuit/surge.hpp"

namespace bewley {

struct ImpulseMeasures {
  double peak;
  double front;
  double tail;
};

/// The surge of the shape and steepness of `form` that has these measures. `low` is the lower front
/// point's share of the peak, or zero for the rule `peak`. Throws a QuantityError if there is none.
[[nodiscard]] Surge fit_surge(const Surge& form, const ImpulseMeasures& wanted, double low);
/// Of a double exponential or a Heidler surge.
[[nodiscard]] double time_of_peak(const Surge& surge);

struct Impulse {
  Surge surge;
  Source::Kind kind = Source::Kind::current;
  double front = 0;  ///< s

  static constexpr std::array<std::string_view, 6> keys{"shape", "peak",       "front",
                                                        "tail",  "front_rule", "steepness"};

  [[nodiscard]] static Impulse read(const Field& field);
  /// Adds the source that raises `node`, or drives current into it.
  void add(Assembly& assembly, PartIndex part, Node node, const Instant& start) const;
};

}  // namespace bewley
