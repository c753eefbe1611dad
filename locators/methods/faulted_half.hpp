// Whether the second wave came from the fault or the far bus. The tests are this project's own.
//
//     local        fault                  far bus
//       |<-----------*----------------------->|       the first waves
//       |----------->|                        |
//       |<-----------|  after 2 x / v         |       from the fault
//       |<-----------|<-----------------------|       after 2 (L - x) / v: from the far bus
//
// The second wave's polarity does not decide this, since a bus with several lines or a large
// capacitance inverts it. The following two tests work at any bus.
//
// The repeat. Let the second wave be a times the first. If it travels between the fault and the
// local bus, it comes again after the same interval, with size a^2. If it travels between the fault
// and the far bus, it has been reflected once more at a bus than at the fault. The fault always
// inverts a wave, so the repeat then has the opposite sign to a^2, and is at most |a| (1 - |a|).
//
// The ground mode. This mode leaves the fault with the aerial modes but is slower, so it lags by
// x (1 / v0 - 1 / v). At a wave's frequencies it is faster than the line data say, so its lag gives
// a lower bound on the distance.
#pragma once

#include <optional>
#include <string_view>

#include "locators/signal/echo_filter.hpp"
#include "records/line_data.hpp"

namespace bewley {

enum class Reflector { fault, far_bus };

/// Times are in samples.
struct EchoEvidence {
  const EchoFilter& filter;
  const EchoProfile& aerial;
  Echo second;
  double round_trip = 0;
  double tolerance = 0;               ///< The tolerance of a lag.
  std::optional<double> ground_lag;   ///< If there is a ground wave.
  std::optional<double> speed_ratio;  ///< v / v0, if it is known.
};

struct Verdict {
  std::optional<Reflector> reflector;
  std::string_view basis;
};

/// v / v0, if the line data give a ground mode that is slower than the aerial `speed`.
[[nodiscard]] std::optional<double> speed_ratio_of(const LineData& line, double speed);

/// In samples: how long after the first wave the first ground-mode wave comes, if there is one.
[[nodiscard]] std::optional<double> find_ground_lag(const Modes& modes, const EchoFilter& filter,
                                                    double round_trip,
                                                    std::optional<double> speed_ratio);

/// How much earlier than its peak the second wave may have arrived. Waves that follow each other
/// closely merge into one peak, or are hidden in the first wave's peak.
[[nodiscard]] double overlap_error(const EchoEvidence& evidence);

[[nodiscard]] Verdict judge_reflector(const EchoEvidence& evidence);

}  // namespace bewley
