// What the records of one past event say about a line's data.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "locators/observation/observation.hpp"

namespace bewley {

/// m, 95 %. A crew reports a fault's place to about half a span.
inline constexpr double known_place_uncertainty = 200;

struct PastEvent {
  /// The steady state before any disturbance, at both ends.
  struct Load {
    std::array<PointState, 2> states;
    double voltage_noise = 0;  ///< RMS, of one phasor.
    double current_noise = 0;
  };
  struct Fault {
    std::vector<std::array<WindowPhasors, 2>> windows;  ///< The whole window, and then its parts.
    bool has_remote = false;
    FaultKind kind;
    std::optional<double> distance;  ///< Nothing for an external fault.
    bool is_known = false;           ///< Otherwise the distance is only where the search starts.
  };
  /// seconds = share * travel time + skews * the remote clock's lead.
  struct Timing {
    double seconds = 0;
    double share = 0;
    double skews = 0;
    double deviation = 0;  ///< s
  };

  LineData line;                ///< From the first record's end.
  bool is_from_remote = false;  ///< That end is the line file's remote one.
  double frequency = 0;
  std::optional<double> clock_offset;  ///< s, as in CommonClock, if the clocks may be in step.
  std::optional<Load> load;
  std::optional<Fault> fault;
  std::vector<Timing> timings;
  std::optional<std::string> conflict;  ///< Set if the records contradict the given place.
  std::vector<std::string> uses;        ///< In words, what is used, or why nothing is.

  /// `place` is the known distance of the fault from the first record's end.
  [[nodiscard]] static PastEvent of(Observation& observation, std::optional<double> place);
};

}  // namespace bewley
