// Whether a record's second wave came from the fault or from the far bus.
//
//     local        fault                  far bus
//       |<-----------*----------------------->|       the first wave, and its twin
//       |----------->|                        |
//       |<-----------|  after 2 x / v         |       from the fault
//       |<-----------|<-----------------------|       after 2 (L - x) / v: from the far bus
//
// The second wave's polarity does not tell, since a bus with several lines or a large capacitance
// turns it over. These two signs hold at any bus.
//
// The repeat. A wave that is a times the first and bounces between the fault and the local bus
// comes again, as long after, at a^2. One that bounces between the
// fault and the far bus has met the fault, which always inverts, once less than the bus. It comes
// again opposite to a^2, and no larger than |a| (1 - |a|).
//
// The ground mode. It leaves the fault with the aerial modes and is slower, so it lags by
// x (1 / v0 - 1 / v). At a wave's frequencies it is faster than the line's data say, so its lag
// is a lower bound on the distance.
#pragma once

#include <optional>
#include <string_view>

#include "locators/signal/echo_filter.hpp"

namespace bewley {

enum class Reflector { fault, far_bus };

/// Times are in samples.
struct EchoEvidence {
  const EchoFilter& filter;
  const EchoProfile& aerial;
  Echo second;
  double round_trip = 0;
  double tolerance = 0;               ///< Of a lag.
  std::optional<double> ground_lag;   ///< If there is a ground wave.
  std::optional<double> speed_ratio;  ///< v / v0, if it is known.
};

struct Verdict {
  std::optional<Reflector> reflector;
  std::string_view basis;
};

/// How much sooner than it seems the second wave may have come. Waves that follow each other
/// closely run into one hump, or hide in the first wave's.
[[nodiscard]] double overlap_error(const EchoEvidence& evidence);

[[nodiscard]] Verdict judge_reflector(const EchoEvidence& evidence);

}  // namespace bewley
